package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Offset;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code truth <=> x = y + offset}, or its negation. Domain consistent on word domains. */
final class ReifiedOffset extends Propagator {
  private final IntVariable x;
  private final IntVariable y;
  private final long offset;
  private final IntVariable truth;
  private final long whenEqual;

  ReifiedOffset(IntVariable x, IntVariable y, long offset, IntVariable truth, boolean equality) {
    super(Priority.CHEAP);
    this.x = x;
    this.y = y;
    this.offset = offset;
    this.truth = truth;
    this.whenEqual = equality ? 1 : 0;
  }

  @Override
  protected void subscribe() {
    x.watch(Event.DOMAIN, this);
    y.watch(Event.DOMAIN, this);
    truth.watch(Event.FIXED, this);
  }

  @Override
  protected Outcome propagate() {
    if (areApart()) {
      return Outcome.entailedIf(truth.fix(1 - whenEqual));
    }
    if (x.isFixed() && y.isFixed()) {
      return Outcome.entailedIf(truth.fix(whenEqual));
    }
    if (!truth.isFixed()) {
      return Outcome.FIXPOINT;
    }
    if (truth.min() == whenEqual) {
      return Outcome.fixpointIf(Offset.copy(y, x, offset) && Offset.copy(x, y, -offset));
    }
    if (x.isFixed()) {
      return Outcome.entailedIf(y.remove(x.min() - offset));
    }
    return y.isFixed() ? Outcome.entailedIf(x.remove(y.min() + offset)) : Outcome.FIXPOINT;
  }

  private boolean areApart() {
    if (x.isWord() && y.isWord()) {
      return (x.window(x.min()) & y.window(x.min() - offset)) == 0;
    }
    return x.max() < y.min() + offset
        || x.min() > y.max() + offset
        || (x.isFixed() && !y.contains(x.min() - offset))
        || (y.isFixed() && !x.contains(y.min() + offset));
  }
}
