package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/** Ends a call with the head normal form of a term. */
public final class Return extends Code {
  final Build result;

  public Return(Build result) {
    this.result = result;
    flow(null, -1, result);
  }

  @Nullable TermNode value(Machine machine, TermNode[] slots, Want want) {
    return machine.force(result.get(machine, slots), want);
  }

  @Override
  Code step(Machine machine, TermNode[] slots, Want want) {
    throw new IllegalStateException("the interpreter ends here");
  }
}
