package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;

/** {@code z = x * y} for an {@code x} that is 0 or 1, bounds consistent. */
final class Switch extends Ternary {
  Switch(IntVariable x, IntVariable y, IntVariable z) {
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
}
