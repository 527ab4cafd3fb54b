package dev.trestle.fd.arithmetic;

import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Literals.negateIf;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code truth <=> low <= x <= high}, or its negation, for a small variable. Domain consistent. */
final class RangeMembership extends Propagator implements Restatable {
  /**
   * A variable with at most this many values is watched as a whole, since nearly every change would
   * wake a watch on one value too.
   */
  private static final int FEW = 4;

  private final IntVariable x;
  private final long low;
  private final long high;
  private final IntVariable truth;
  private final long whenInside;

  RangeMembership(IntVariable x, Span range, IntVariable truth, boolean inside) {
    super(Priority.CHEAP);
    this.x = x;
    this.low = Math.max(range.low().saturated(), x.min());
    this.high = Math.min(range.high().saturated(), x.max());
    this.truth = truth;
    this.whenInside = inside ? 1 : 0;
  }

  @Override
  protected void subscribe() {
    boolean atEnd = low == x.min() || high == x.max();
    if (x.size() <= FEW || low > high) {
      x.watch(atEnd ? Event.BOUNDS : Event.DOMAIN, this);
    } else if (low == high) {
      x.store().watchValue(x, low, this);
    } else if (atEnd) {
      x.store().watchThreshold(x, low == x.min() ? high : low - 1, this);
    } else {
      x.watch(Event.DOMAIN, this);
    }
    truth.watch(Event.FIXED, this);
  }

  @Override
  protected Outcome propagate() {
    if (truth.isFixed()) {
      return Outcome.entailedIf(
          truth.min() == whenInside ? x.between(low, high) : x.removeRange(low, high));
    }
    if (x.next(low - 1) > high) {
      return Outcome.entailedIf(truth.fix(1 - whenInside));
    }
    return low <= x.min() && x.max() <= high
        ? Outcome.entailedIf(truth.fix(whenInside))
        : Outcome.FIXPOINT;
  }

  @Override
  public boolean restate(FlatModel model) {
    int inside = negateIf(whenInside == 0, model.truth(truth));
    Literals literals = model.literals();
    if (low == high) {
      model.equivalent(inside, model.equal(x, low));
    } else {
      model.clause(negate(inside), literals.atLeast(x, low));
      model.clause(negate(inside), literals.atMost(x, high));
      model.clause(inside, literals.atMost(x, low - 1), literals.atLeast(x, high + 1));
      if (x.isWord() && low > x.min() && high < x.max()) {
        model.excludeRange(negate(inside), x, low, high);
      }
    }
    return true;
  }
}
