package dev.trestle.fd;

import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;

/**
 * Keeps the bounds of a variable out of a range. During clause learning it replaces a hole that is
 * too large to log value by value.
 */
final class Gap extends Propagator implements Explainer {
  private final IntVariable x;
  private final long from;
  private final long to;

  Gap(IntVariable x, long from, long to) {
    super(Priority.CHEAP);
    this.x = x;
    this.from = Math.max(from, x.min());
    this.to = Math.min(to, x.max());
  }

  @Override
  protected void subscribe() {
    x.watch(Event.BOUNDS, this);
  }

  @Override
  protected Outcome propagate() {
    if (x.min() >= from) {
      return Outcome.entailedIf(x.atLeast(to + 1));
    }
    return x.max() <= to ? Outcome.entailedIf(x.atMost(from - 1)) : Outcome.FIXPOINT;
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    if (atom.relation() == Relation.GE) {
      reason.atLeast(x, from);
    } else {
      reason.atMost(x, to);
    }
  }
}
