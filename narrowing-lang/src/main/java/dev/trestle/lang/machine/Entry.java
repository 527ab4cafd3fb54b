package dev.trestle.lang.machine;

import dev.trestle.herbrand.Term;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The ways into a procedure. These interpret it, and a class from {@link Bytecode} overrides them.
 * Each call site of generated code sees one such class, so the JVM can inline the callee.
 */
class Entry {
  /** The most arguments that are passed without an array. */
  static final int MAX_DIRECT = 5;

  private final Procedure procedure;

  Entry(Procedure procedure) {
    this.procedure = procedure;
  }

  /** The array holds the arguments, and may be longer. It is the callee's to change. */
  @Nullable Term apply(Machine machine, Want want, Term... arguments) {
    procedure.countCall(machine);
    Code body = procedure.body();
    return Interpreter.run(
        machine,
        body,
        arguments.length == procedure.frameSize()
            ? arguments
            : Arrays.copyOf(arguments, procedure.frameSize()),
        want);
  }

  /** Makes a thunk's call. Updating the thunk is the caller's job. */
  @Nullable Term enter(Machine machine, Want want, Thunk thunk) {
    Term[] slots = procedure.newFrame();
    for (int i = 0; i < procedure.arity; i++) {
      slots[i] = thunk.argument(i, procedure.arity);
    }
    thunk.entered(machine);
    return apply(machine, want, slots);
  }

  @Nullable Term call(Machine machine, Want want) {
    return apply(machine, want);
  }

  @Nullable Term call(Machine machine, Want want, Term a) {
    return apply(machine, want, a);
  }

  @Nullable Term call(Machine machine, Want want, Term a, Term b) {
    return apply(machine, want, a, b);
  }

  @Nullable Term call(Machine machine, Want want, Term a, Term b, Term c) {
    return apply(machine, want, a, b, c);
  }

  @Nullable Term call(Machine machine, Want want, Term a, Term b, Term c, Term d) {
    return apply(machine, want, a, b, c, d);
  }

  @Nullable Term call(Machine machine, Want want, Term a, Term b, Term c, Term d, Term e) {
    return apply(machine, want, a, b, c, d, e);
  }
}
