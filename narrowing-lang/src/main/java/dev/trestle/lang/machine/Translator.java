package dev.trestle.lang.machine;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Reference;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.source.Place;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes the body of a procedure as one static method: {@code run(machine, want, arguments)}. */
final class Translator {
  static final int MACHINE = 0;
  private static final int WANT = 1;
  private static final int MAX_INSTRUCTIONS = 200;
  private static final int MAX_CASES = 24;

  /**
   * A way out of generated code.
   *
   * @param unwinding whether a callee returned null, so that the instruction is only to be saved
   * @param target the slot that the callee's value is to go in, or -1
   */
  record Exit(Code instruction, boolean unwinding, int target) {
    boolean needsSlots(Machine machine) {
      return !unwinding || machine.isSuspending();
    }

    @Nullable TermNode take(Machine machine, Want want, TermNode[] slots) {
      if (!unwinding) {
        return Interpreter.run(machine, instruction, slots, want);
      }
      instruction.resumeHere(machine, slots, target, want);
      return null;
    }
  }

  private final Procedure procedure;
  private final Assembler code;
  private final BuildTranslator builds;
  private final Label start = new Label();
  private final Map<Object, Label> labels = new HashMap<>();
  private final Deque<Object> unwritten = new ArrayDeque<>();

  // Scratch locals after the slots: a term, and two longs.
  private final int value;
  private final int x;
  private final int y;

  Translator(Procedure procedure, Assembler code) {
    this.procedure = procedure;
    this.code = code;
    this.builds = new BuildTranslator(code);
    value = local(procedure.frameSize());
    x = value + 1;
    y = x + 2;
  }

  static int local(int slot) {
    return slot + 2;
  }

  /** Returns false if the body is too long. */
  boolean translate() {
    code.visitLabel(start);
    code.load(MACHINE)
        .op(Opcodes.DUP)
        .field(Opcodes.GETFIELD, Machine.class, "fuel", int.class)
        .op(Opcodes.ICONST_1, Opcodes.ISUB, Opcodes.DUP_X1)
        .field(Opcodes.PUTFIELD, Machine.class, "fuel", int.class);
    jump(Opcodes.IFLT, interpret(procedure.body()));
    jump(Opcodes.GOTO, procedure.body());
    while (!unwritten.isEmpty() && labels.size() <= MAX_INSTRUCTIONS) {
      Object next = unwritten.pop();
      code.visitLabel(labels.get(next));
      if (next instanceof Exit exit) {
        leave(exit);
      } else {
        instruction((Code) next);
      }
    }
    if (unwritten.isEmpty()) {
      code.finish();
    }
    return unwritten.isEmpty();
  }

  private void jump(int opcode, Object destination) {
    code.visitJumpInsn(
        opcode,
        labels.computeIfAbsent(
            destination,
            unused -> {
              unwritten.push(destination);
              return new Label();
            }));
  }

  private static Exit interpret(Code instruction) {
    return new Exit(instruction, false, -1);
  }

  private void leave(Exit exit) {
    code.load(MACHINE, WANT).constant(exit);
    for (int slot = 0; slot < procedure.frameSize(); slot++) {
      if (exit.instruction.reads(slot) && slot != exit.target) {
        code.load(local(slot));
      } else {
        code.op(Opcodes.ACONST_NULL);
      }
    }
    code.invokeOwn("exit", Assembler.signature(procedure.frameSize(), Exit.class))
        .op(Opcodes.ARETURN);
  }

  private void instruction(Code instruction) {
    if (instruction instanceof Switch choice && choice.arms.size() <= MAX_CASES) {
      choose(choice);
    } else if (instruction instanceof Call call) {
      call(call);
    } else if (instruction instanceof NumericStep step) {
      numeric(step);
    } else if (instruction instanceof Return exit) {
      result(exit.result);
    } else if (instruction instanceof Let let) {
      builds.term(let.value);
      code.store(local(let.target));
      jump(Opcodes.GOTO, let.next);
    } else if (instruction instanceof Force force) {
      force(force.slot, () -> code.constant(Want.ANY), new Exit(force.next, true, -1));
      jump(Opcodes.GOTO, force.next);
    } else if (instruction instanceof Application application) {
      apply(application);
    } else if (instruction instanceof PrimitiveCall primitive) {
      primitive(primitive);
    } else if (instruction instanceof Fail) {
      code.op(Opcodes.ACONST_NULL, Opcodes.ARETURN);
    } else {
      leave(interpret(instruction));
    }
  }

  private void result(Build result) {
    builds.term(result);
    code.store(value);
    if (result.constant() == null && !(result instanceof Build.Construct)) {
      forceValue(() -> code.load(WANT), Fail.INSTANCE);
    }
    code.load(value).op(Opcodes.ARETURN);
  }

  /** Leaves the head normal form of a slot in the scratch local. */
  private void force(int slot, Runnable want, Exit onNull) {
    code.load(local(slot)).store(value);
    forceValue(want, onNull);
  }

  private void forceValue(Runnable want, Object onNull) {
    Label done = new Label();
    // Testing here, and not in a shared helper, gives each place its own branch profile.
    code.load(value).type(Opcodes.INSTANCEOF, Reference.class).visitJumpInsn(Opcodes.IFEQ, done);
    code.load(value).invoke(TermNode.class, "resolve", TermNode.class).store(value);
    code.load(value).type(Opcodes.INSTANCEOF, Thunk.class).visitJumpInsn(Opcodes.IFEQ, done);
    code.load(value)
        .type(Opcodes.CHECKCAST, Thunk.class)
        .op(Opcodes.DUP)
        .field(Opcodes.GETFIELD, Thunk.class, "procedure", Procedure.class)
        .field(Opcodes.GETFIELD, Procedure.class, "entry", Entry.class)
        .load(MACHINE);
    want.run();
    code.load(value)
        .type(Opcodes.CHECKCAST, Thunk.class)
        .invoke(Entry.class, "enter", Machine.class, Want.class, Thunk.class);
    code.load(MACHINE)
        .invoke(Thunk.class, "left", TermNode.class, Machine.class)
        .op(Opcodes.DUP)
        .store(value);
    jump(Opcodes.IFNULL, onNull);
    code.visitLabel(done);
  }

  /** Pushes what is wanted of a part, given what is wanted of the call. */
  private void want(UnaryOperator<Want> ofPart) {
    List<Want> table = Arrays.stream(Want.values()).map(ofPart).toList();
    if (Set.copyOf(table).size() == 1) {
      code.constant(table.get(0));
    } else if (table.equals(List.of(Want.values()))) {
      code.load(WANT);
    } else {
      code.constant(table.toArray(new Want[0]))
          .load(WANT)
          .invoke(Enum.class, "ordinal")
          .op(Opcodes.AALOAD);
    }
  }

  private void choose(Switch choice) {
    force(choice.slot, () -> want(choice::wanted), new Exit(choice, true, -1));
    if (choice.arms.get(0).key instanceof Symbol) {
      code.load(value).type(Opcodes.INSTANCEOF, Compound.class);
      jump(Opcodes.IFEQ, interpret(choice));
      choice.arms.forEach(this::constructorCase);
    } else {
      code.load(value).invoke(Translator.class, "literal", TermNode.class);
      storeSmall(x, choice);
      for (Switch.Arm arm : choice.arms) {
        code.visitVarInsn(Opcodes.LLOAD, x);
        code.push(literal((TermNode) arm.key)).op(Opcodes.LCMP);
        jump(Opcodes.IFEQ, arm.body);
      }
    }
    jump(Opcodes.GOTO, choice.otherwise);
  }

  static long literal(TermNode term) {
    return term instanceof Letter letter ? letter.codePoint() : LongOp.small(term);
  }

  private void constructorCase(Switch.Arm arm) {
    Label other = new Label();
    code.load(value)
        .type(Opcodes.CHECKCAST, Compound.class)
        .invoke(Compound.class, "symbol")
        .constant(arm.key)
        .visitJumpInsn(Opcodes.IF_ACMPNE, other);
    for (int i = 0; i < arm.fields; i++) {
      code.load(value)
          .type(Opcodes.CHECKCAST, Compound.class)
          .push(i)
          .invoke(Compound.class, "argument", int.class)
          .store(local(arm.firstField + i));
    }
    jump(Opcodes.GOTO, arm.body);
    code.visitLabel(other);
  }

  /** Stores the long on the stack, and leaves for the interpreter if it is no value. */
  private void storeSmall(int local, Code instruction) {
    code.op(Opcodes.DUP2).visitVarInsn(Opcodes.LSTORE, local);
    code.push(LongOp.NONE).op(Opcodes.LCMP);
    jump(Opcodes.IFEQ, interpret(instruction));
  }

  private void operand(Build operand, int local, NumericStep step) {
    if (!operand.isSlot()) {
      code.push(LongOp.small(requireNonNull(operand.constant())));
      storeSmall(local, step);
      return;
    }
    force(operand.slot, () -> code.constant(Want.ANY), new Exit(step, true, -1));
    code.load(value).invoke(LongOp.class, "smallAsItIs", TermNode.class);
    storeSmall(local, step);
    code.load(value).store(local(operand.slot));
  }

  private void numeric(NumericStep step) {
    operand(step.left, x, step);
    operand(step.right, y, step);
    if (step instanceof Arithmetic arithmetic) {
      code.constant(arithmetic.operation);
    }
    code.visitVarInsn(Opcodes.LLOAD, x);
    code.visitVarInsn(Opcodes.LLOAD, y);
    if (step instanceof Compare comparison) {
      compare(comparison);
      return;
    }
    code.invoke(LongOp.class, "apply", long.class, long.class);
    storeSmall(x, step);
    code.visitVarInsn(Opcodes.LLOAD, x);
    code.invoke(Numeral.class, "of", long.class).store(local(step.target));
    jump(Opcodes.GOTO, step.next);
  }

  private void compare(Compare comparison) {
    Label holds = new Label();
    code.op(Opcodes.LCMP)
        .visitJumpInsn(
            switch (comparison.relation) {
              case EQ -> Opcodes.IFEQ;
              case NE -> Opcodes.IFNE;
              case LE -> Opcodes.IFLE;
              case LT -> Opcodes.IFLT;
              case GE -> Opcodes.IFGE;
              case GT -> Opcodes.IFGT;
            },
            holds);
    code.constant(Compound.FALSE).store(local(comparison.target));
    jump(Opcodes.GOTO, comparison.ifFalse);
    code.visitLabel(holds);
    code.constant(Compound.TRUE).store(local(comparison.target));
    jump(Opcodes.GOTO, comparison.ifTrue);
  }

  private void call(Call call) {
    if (call.place != null) {
      code.load(MACHINE).constant(call.place).invoke(Machine.class, "at", Place.class);
    }
    if (call.isTail(Want.TRUE, null)) {
      Label inner = new Label();
      if (!call.last) {
        code.load(WANT).constant(Want.TRUE).visitJumpInsn(Opcodes.IF_ACMPNE, inner);
      }
      tailCall(call);
      if (call.last) {
        return;
      }
      code.visitLabel(inner);
    }
    invoke(call, () -> want(call::wanted));
    deliver(call);
  }

  /** A call of another procedure grows the Java stack, but only until the fuel runs out. */
  private void tailCall(Call call) {
    if (call.callee != procedure) {
      invoke(call, () -> code.load(WANT));
      code.op(Opcodes.ARETURN);
      return;
    }
    Arrays.stream(call.arguments).forEach(builds::term);
    for (int slot = procedure.arity - 1; slot >= 0; slot--) {
      code.store(local(slot));
    }
    code.visitJumpInsn(Opcodes.GOTO, start);
  }

  private void invoke(Call call, Runnable want) {
    int arity = call.arguments.length;
    boolean recursive = call.callee == procedure;
    if (!recursive) {
      code.constant(call.callee).field(Opcodes.GETFIELD, Procedure.class, "entry", Entry.class);
    }
    code.load(MACHINE);
    want.run();
    if (!recursive && arity > Entry.MAX_DIRECT) {
      builds.array(call.arguments);
      code.invoke(Entry.class, "apply", Machine.class, Want.class, TermNode[].class);
      return;
    }
    Arrays.stream(call.arguments).forEach(builds::term);
    if (recursive) {
      code.invokeOwn("run", Assembler.signature(arity));
    } else {
      code.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL,
          Assembler.name(Entry.class),
          "call",
          Assembler.signature(arity),
          false);
    }
  }

  private void apply(Application application) {
    force(application.function, () -> code.constant(Want.ANY), new Exit(application, true, -1));
    code.constant(application).load(MACHINE, value);
    builds.array(application.arguments);
    want(application::wanted);
    code.invoke(
        Application.class, "apply", Machine.class, TermNode.class, TermNode[].class, Want.class);
    deliver(application);
  }

  private void primitive(PrimitiveCall primitive) {
    code.constant(primitive).load(MACHINE);
    builds.array(primitive.operands);
    code.push(0);
    want(primitive::wanted);
    code.invoke(
        PrimitiveCall.class, "call", Machine.class, TermNode[].class, int.class, Want.class);
    deliver(primitive);
  }

  private void deliver(Step step) {
    if (step.last) {
      code.op(Opcodes.ARETURN);
      return;
    }
    code.op(Opcodes.DUP).store(local(step.target));
    jump(Opcodes.IFNULL, new Exit(step.next, true, step.target));
    jump(Opcodes.GOTO, step.next);
  }
}
