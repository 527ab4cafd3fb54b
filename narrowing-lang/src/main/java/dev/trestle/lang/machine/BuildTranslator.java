package dev.trestle.lang.machine;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes the bytecode that leaves a {@link Build}'s term on the stack. */
final class BuildTranslator {
  private final Assembler code;

  BuildTranslator(Assembler code) {
    this.code = code;
  }

  void array(Build[] builds) {
    code.array(builds.length, i -> term(builds[i]));
  }

  void term(Build build) {
    TermNode constant = build.constant();
    if (build.isSlot()) {
      code.load(Translator.local(build.slot));
    } else if (constant != null) {
      code.constant(constant);
    } else if (build instanceof Build.Construct construct) {
      construct(construct);
    } else if (build instanceof Build.Delay delay) {
      delay(delay);
    } else if (build instanceof Build.Eager eager) {
      eager(eager);
    } else if (build instanceof Build.Listing) {
      array(build.parts);
      code.invoke(Build.Listing.class, "chain", TermNode[].class);
    } else if (build instanceof Build.Fresh) {
      code.constant(build)
          .load(Translator.MACHINE)
          .invoke(Build.Fresh.class, "make", Machine.class);
    } else {
      code.constant(build);
      term(build.parts[0]);
      code.load(Translator.MACHINE)
          .invoke(Build.Speculative.class, "advance", TermNode.class, Machine.class);
    }
  }

  private void padded(Build[] parts, int length) {
    for (int i = 0; i < length; i++) {
      if (i < parts.length) {
        term(parts[i]);
      } else {
        code.op(Opcodes.ACONST_NULL);
      }
    }
  }

  private void construct(Build.Construct build) {
    if (build.parts.length > 2) {
      code.constant(build.symbol);
      array(build.parts);
      code.invoke(Compound.class, "of", Symbol.class, TermNode[].class);
    } else {
      code.type(Opcodes.NEW, Compound.class).op(Opcodes.DUP).constant(build.symbol);
      padded(build.parts, 2);
      code.construct(Compound.class, Symbol.class, TermNode.class, TermNode.class);
    }
  }

  private void delay(Build.Delay build) {
    if (build.parts.length > Thunk.INLINE) {
      code.load(Translator.MACHINE).constant(build.procedure);
      array(build.parts);
      code.invoke(Thunk.class, "of", Machine.class, Procedure.class, TermNode[].class);
    } else {
      code.type(Opcodes.NEW, Thunk.class)
          .op(Opcodes.DUP)
          .load(Translator.MACHINE)
          .constant(build.procedure);
      padded(build.parts, Thunk.INLINE);
      code.construct(
          Thunk.class,
          Machine.class,
          Procedure.class,
          TermNode.class,
          TermNode.class,
          TermNode.class);
    }
  }

  private void eager(Build.Eager build) {
    Label delayed = new Label();
    Label done = new Label();
    cheapValue(build);
    code.op(Opcodes.DUP2).push(LongOp.NONE).op(Opcodes.LCMP).visitJumpInsn(Opcodes.IFEQ, delayed);
    code.invoke(Numeral.class, "of", long.class).visitJumpInsn(Opcodes.GOTO, done);
    code.visitLabel(delayed);
    code.op(Opcodes.POP2);
    term(build.parts[0]);
    code.visitLabel(done);
  }

  private void cheapValue(Build build) {
    if (build instanceof Build.Eager eager) {
      code.constant(eager.operation);
      cheapValue(eager.left);
      cheapValue(eager.right);
      code.invoke(LongOp.class, "apply", long.class, long.class);
    } else if (build.isSlot()) {
      code.load(Translator.local(build.slot)).invoke(LongOp.class, "small", TermNode.class);
    } else {
      code.push(LongOp.small(requireNonNull(build.constant())));
    }
  }
}
