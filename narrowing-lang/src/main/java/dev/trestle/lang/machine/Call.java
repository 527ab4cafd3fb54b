package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.source.Place;
import org.jspecify.annotations.Nullable;

/** Calls a known procedure. */
public final class Call extends Step {
  final Procedure callee;
  final Build[] arguments;
  final @Nullable Place place;

  /** The place is given for a call from the user's code into the library. */
  public Call(Procedure callee, Build[] arguments, @Nullable Place place, int target, Code next) {
    super(target, next, arguments);
    this.callee = callee;
    this.arguments = arguments;
    this.place = place;
  }

  /** The last condition of a predicate is a tail call too, if the caller accepts only true. */
  boolean isTail(Want want, TermNode @Nullable [] slots) {
    return last
        || (want == Want.TRUE
            && test != null
            && test.afterCondition != null
            && DynamicCut.onlyReturnsTrue(test.afterCondition, slots));
  }

  TermNode[] frame(Machine machine, TermNode[] slots) {
    machine.at(place);
    return Build.fill(callee.newFrame(), arguments, machine, slots);
  }

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    TermNode[] frame = frame(machine, slots);
    return deliver(machine, slots, callee.entry.apply(machine, wanted(want), frame), want);
  }
}
