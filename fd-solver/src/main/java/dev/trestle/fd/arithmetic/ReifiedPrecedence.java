package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Relation;

/** {@code truth <=> before + gap <= after}, domain consistent. */
final class ReifiedPrecedence extends Ternary implements Restatable {
  private final long gap;

  ReifiedPrecedence(IntVariable before, long gap, IntVariable after, IntVariable truth) {
    super(before, after, truth);
    this.gap = gap;
  }

  @Override
  protected Outcome propagate() {
    if (x.max() + gap <= y.min()) {
      return Outcome.entailedIf(z.fix(1));
    }
    if (x.min() + gap > y.max()) {
      return Outcome.entailedIf(z.fix(0));
    }
    if (!z.isFixed()) {
      return Outcome.FIXPOINT;
    }
    return Outcome.fixpointIf(
        z.min() == 1
            ? y.atLeast(x.min() + gap) && x.atMost(y.max() - gap)
            : x.atLeast(y.min() - gap + 1) && y.atMost(x.max() + gap - 1));
  }

  @Override
  public boolean restate(FlatModel model) {
    model.define(model.truth(z), model.terms().plus(1, x).plus(gap).plus(-1, y), Relation.LE);
    return true;
  }
}
