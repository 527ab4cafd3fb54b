package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code truth <=> sum relation 0}, decided by the bounds of the sum. */
final class ReifiedLinear extends Propagator {
  private final LinearSum sum;
  private final IntVariable truth;

  ReifiedLinear(LinearSum sum, IntVariable truth) {
    super(sum.size() <= 3 ? Priority.CHEAP : Priority.LINEAR);
    this.sum = sum;
    this.truth = truth;
  }

  @Override
  protected void subscribe() {
    sum.watchBounds(this);
    truth.watch(Event.FIXED, this);
  }

  @Override
  protected Outcome propagate() {
    sum.measure();
    if (truth.isFixed()) {
      return sum.enforce(truth.min() == 1 ? sum.relation : sum.relation.negated());
    }
    if (sum.entails(sum.relation)) {
      return Outcome.entailedIf(truth.fix(1));
    }
    return sum.entails(sum.relation.negated())
        ? Outcome.entailedIf(truth.fix(0))
        : Outcome.FIXPOINT;
  }
}
