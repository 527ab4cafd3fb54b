package dev.trestle.fd.arithmetic;

import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;

/** A linear equation or inequality, bounds consistent over the reals. */
final class Linear extends Propagator implements Restatable {
  private final LinearSum sum;

  Linear(LinearSum sum) {
    super(sum.size() <= 3 ? Priority.CHEAP : Priority.LINEAR);
    this.sum = sum;
  }

  @Override
  protected void subscribe() {
    sum.watchRelevant(this);
  }

  @Override
  protected Outcome propagate() {
    sum.measure();
    return sum.enforce(sum.relation);
  }

  @Override
  public boolean restate(FlatModel model) {
    if (sum.relation == Relation.EQ) {
      model.zero(Literals.TRUE, sum.terms(model));
    } else {
      model.atMostZero(Literals.TRUE, sum.terms(model));
    }
    return true;
  }
}
