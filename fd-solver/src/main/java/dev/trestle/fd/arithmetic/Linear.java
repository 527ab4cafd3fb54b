package dev.trestle.fd.arithmetic;

import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** A linear equation or inequality, bounds consistent over the reals. */
final class Linear extends Propagator {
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
}
