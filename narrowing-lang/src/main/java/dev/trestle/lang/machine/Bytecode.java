package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Generates a JVM class for a hot procedure. Its slots become local variables, and only the fast
 * paths are translated: anything else packs the live slots and leaves for the interpreter, which so
 * remains the one definition of what an instruction does.
 */
final class Bytecode {
  /** Larger procedures stay with the interpreter, since the JVM would not optimise them. */
  private static final int MAX_SLOTS = 48;

  private static final int MAX_BYTES = 24_000;

  private final Procedure procedure;
  private final List<Object> constants = new ArrayList<>();
  private final ClassWriter writer =
      new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
        @Override
        protected String getCommonSuperClass(String first, String second) {
          return Assembler.TERM;
        }
      };

  private Bytecode(Procedure procedure) {
    this.procedure = procedure;
  }

  /** Returns null if the procedure is too large. */
  static @Nullable Entry generate(Procedure procedure) {
    return procedure.frameSize() > MAX_SLOTS ? null : new Bytecode(procedure).define();
  }

  private @Nullable Entry define() {
    writer.visit(
        Opcodes.V17, Opcodes.ACC_FINAL, Assembler.CLASS, null, Assembler.name(Entry.class), null);
    if (!new Translator(
            procedure, method(Opcodes.ACC_STATIC, "run", Assembler.signature(procedure.arity)))
        .translate()) {
      return null;
    }
    entries();
    exit();
    Assembler constructor = method(0, "<init>", "(" + Procedure.class.descriptorString() + ")V");
    constructor.load(0, 1).construct(Entry.class, Procedure.class).op(Opcodes.RETURN).finish();
    initializer();
    try {
      byte[] bytes = writer.toByteArray();
      if (bytes.length > MAX_BYTES) {
        return null;
      }
      Constructor<?> generated =
          MethodHandles.lookup()
              .defineHiddenClassWithClassData(bytes, constants, true)
              .lookupClass()
              .getDeclaredConstructor(Procedure.class);
      return (Entry) generated.newInstance(procedure);
    } catch (org.objectweb.asm.MethodTooLargeException tooLarge) {
      return null;
    } catch (ReflectiveOperationException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private Assembler method(int access, String name, String descriptor) {
    return new Assembler(writer, access, name, descriptor, constants);
  }

  /** The overrides of {@link Entry}. Local 3 is the first after this, the machine and the want. */
  private void entries() {
    int arity = procedure.arity;
    Assembler apply = method(0, "apply", Assembler.signature(0, TermNode[].class)).load(1, 2);
    IntStream.range(0, arity).forEach(i -> apply.load(3).push(i).op(Opcodes.AALOAD));
    run(apply);
    Assembler enter = method(0, "enter", Assembler.signature(0, Thunk.class)).load(1, 2);
    IntStream.range(0, arity)
        .forEach(
            i ->
                enter
                    .load(3)
                    .push(i)
                    .push(arity)
                    .invoke(Thunk.class, "argument", int.class, int.class));
    run(enter.load(3, 1).invoke(Thunk.class, "entered", Machine.class));
    if (arity <= Entry.MAX_DIRECT) {
      run(
          method(0, "call", Assembler.signature(arity))
              .load(IntStream.range(1, arity + 3).toArray()));
    }
  }

  private void run(Assembler entry) {
    entry.invokeOwn("run", Assembler.signature(procedure.arity)).op(Opcodes.ARETURN).finish();
  }

  /** Packs the slots for a {@link Translator.Exit}, unless it has no use for them. */
  private void exit() {
    Assembler exit =
        method(
            Opcodes.ACC_STATIC,
            "exit",
            Assembler.signature(procedure.frameSize(), Translator.Exit.class));
    Label wanted = new Label();
    exit.load(2, 0)
        .invoke(Translator.Exit.class, "needsSlots", Machine.class)
        .visitJumpInsn(Opcodes.IFNE, wanted);
    exit.op(Opcodes.ACONST_NULL, Opcodes.ARETURN).visitLabel(wanted);
    exit.load(2, 0, 1).array(procedure.frameSize(), i -> exit.load(3 + i));
    exit.invoke(Translator.Exit.class, "take", Machine.class, Want.class, TermNode[].class)
        .op(Opcodes.ARETURN)
        .finish();
  }

  private void initializer() {
    Assembler code = method(Opcodes.ACC_STATIC, "<clinit>", "()V");
    for (int i = 0; i < constants.size(); i++) {
      Class<?> type = Assembler.typeOf(constants.get(i));
      writer.visitField(
          Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "c" + i, type.descriptorString(), null, null);
      code.invoke(MethodHandles.class, "lookup")
          .push("_")
          .push(org.objectweb.asm.Type.getType(Object.class))
          .push(i);
      code.invoke(
              MethodHandles.class,
              "classDataAt",
              MethodHandles.Lookup.class,
              String.class,
              Class.class,
              int.class)
          .type(Opcodes.CHECKCAST, type);
      code.visitFieldInsn(Opcodes.PUTSTATIC, Assembler.CLASS, "c" + i, type.descriptorString());
    }
    code.op(Opcodes.RETURN).finish();
  }
}
