package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;

/**
 * {@code x + y = z + offset}, bounds consistent, and domain consistent on words once one is fixed.
 */
final class Plus extends Ternary implements Restatable {
  private final long offset;

  Plus(IntVariable x, IntVariable y, IntVariable z, long offset) {
    super(x, y, z);
    this.offset = offset;
  }

  @Override
  int events() {
    return x.isWord() && y.isWord() && z.isWord() ? Event.DOMAIN : Event.BOUNDS;
  }

  @Override
  protected Outcome propagate() {
    // A second pass prunes only if a bound fell into a hole, so the loop is short.
    while (true) {
      if (x.isWord() && y.isWord() && z.isWord()) {
        if (x.isFixed()) {
          return shift(y, x.min() - offset);
        }
        if (y.isFixed()) {
          return shift(x, y.min() - offset);
        }
        if (z.isFixed()) {
          return mirror(z.min() + offset);
        }
      }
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

  /** {@code z = free + distance}. */
  private Outcome shift(IntVariable free, long distance) {
    long start = free.min();
    long common = free.window(start) & z.window(start + distance);
    return Outcome.fixpointIf(
        free.keepWindow(start, common) && z.keepWindow(start + distance, common));
  }

  /** {@code x + y = total}. */
  private Outcome mirror(long total) {
    return Outcome.fixpointIf(
        x.keepWindow(x.min(), y.mirroredWindow(total - x.min()))
            && y.keepWindow(y.min(), x.mirroredWindow(total - y.min())));
  }

  @Override
  public boolean restate(FlatModel model) {
    model.zero(Literals.TRUE, model.terms().plus(1, x).plus(1, y).plus(-1, z).plus(-offset));
    return true;
  }
}
