package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;

/** {@code x + y = z + offset}, bounds consistent. */
final class Plus extends Ternary {
  private final long offset;

  Plus(IntVariable x, IntVariable y, IntVariable z, long offset) {
    super(x, y, z);
    this.offset = offset;
  }

  @Override
  protected Outcome propagate() {
    // A second pass prunes only if a bound fell into a hole, so the loop is short.
    while (true) {
      long rise = z.max() + offset - x.min() - y.min();
      long fall = x.max() + y.max() - z.min() - offset;
      long widest = Math.max(Math.max(x.max() - x.min(), y.max() - y.min()), z.max() - z.min());
      if (widest <= Math.min(rise, fall)) {
        return Outcome.FIXPOINT;
      }
      if (!x.between(x.max() - fall, x.min() + rise)
          || !y.between(y.max() - fall, y.min() + rise)
          || !z.between(z.max() - rise, z.min() + fall)) {
        return Outcome.FAILED;
      }
    }
  }
}
