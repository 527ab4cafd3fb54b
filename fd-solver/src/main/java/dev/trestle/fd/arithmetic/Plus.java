package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code x + y = z + offset}, bounds consistent. */
final class Plus extends Propagator {
  private final IntVariable x;
  private final IntVariable y;
  private final IntVariable z;
  private final long offset;

  Plus(IntVariable x, IntVariable y, IntVariable z, long offset) {
    super(Priority.CHEAP);
    this.x = x;
    this.y = y;
    this.z = z;
    this.offset = offset;
  }

  @Override
  protected void subscribe() {
    x.watch(Event.BOUNDS, this);
    y.watch(Event.BOUNDS, this);
    z.watch(Event.BOUNDS, this);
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
