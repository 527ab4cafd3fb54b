package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;

/** {@code z = x * y} for an {@code x} that is 0 or 1, bounds consistent. */
final class BooleanTimes extends Ternary implements Restatable {
  BooleanTimes(IntVariable x, IntVariable y, IntVariable z) {
    super(x, y, z);
  }

  @Override
  protected Outcome propagate() {
    if (x.max() == 0 || y.max() < z.min() || z.max() < y.min()) {
      return Outcome.entailedIf(x.fix(0) && z.fix(0));
    }
    if (x.min() == 1 || !z.contains(0)) {
      return Outcome.repeatIf(
          x.fix(1) && z.between(y.min(), y.max()) && y.between(z.min(), z.max()));
    }
    return Outcome.repeatIf(z.between(Math.min(0, y.min()), Math.max(0, y.max())));
  }

  @Override
  public boolean restate(FlatModel model) {
    int on = model.truth(x);
    if (y.min() == 0 && y.max() == 1 && z.min() == 0 && z.max() == 1) {
      model.defineProduct(model.truth(z), on, model.truth(y));
      return true;
    }
    // If y >= 0 then z <= y whatever x is, so that half needs no guard. Likewise if y <= 0.
    model.precedes(y.min() >= 0 ? Literals.TRUE : on, z, 0, y);
    model.precedes(y.max() <= 0 ? Literals.TRUE : on, y, 0, z);
    model.clause(on, model.literals().atLeast(z, 0));
    model.clause(on, model.literals().atMost(z, 0));
    return true;
  }
}
