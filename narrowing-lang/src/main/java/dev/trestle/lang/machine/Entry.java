package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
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
  @Nullable TermNode apply(Machine machine, Want want, TermNode... arguments) {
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
  @Nullable TermNode enter(Machine machine, Want want, Thunk thunk) {
    TermNode[] slots = procedure.newFrame();
    for (int i = 0; i < procedure.arity; i++) {
      slots[i] = thunk.argument(i, procedure.arity);
    }
    thunk.entered(machine);
    return apply(machine, want, slots);
  }

  @Nullable TermNode call(Machine machine, Want want) {
    return apply(machine, want);
  }

  @Nullable TermNode call(Machine machine, Want want, TermNode a) {
    return apply(machine, want, a);
  }

  @Nullable TermNode call(Machine machine, Want want, TermNode a, TermNode b) {
    return apply(machine, want, a, b);
  }

  @Nullable TermNode call(Machine machine, Want want, TermNode a, TermNode b, TermNode c) {
    return apply(machine, want, a, b, c);
  }

  @Nullable TermNode call(
      Machine machine, Want want, TermNode a, TermNode b, TermNode c, TermNode d) {
    return apply(machine, want, a, b, c, d);
  }

  @Nullable TermNode call(
      Machine machine, Want want, TermNode a, TermNode b, TermNode c, TermNode d, TermNode e) {
    return apply(machine, want, a, b, c, d, e);
  }
}
