package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code truth <=> sum relation 0}, decided by the bounds of the sum. */
final class ReifiedLinear extends Propagator implements Restatable {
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

  @Override
  public boolean restate(FlatModel model) {
    model.define(model.truth(truth), sum.terms(model), sum.relation);
    return true;
  }
}
