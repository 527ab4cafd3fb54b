package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code z = x * x} for small squares, bounds consistent. */
final class Square extends Propagator {
  private final IntVariable x;
  private final IntVariable z;

  Square(IntVariable x, IntVariable z) {
    super(Priority.CHEAP);
    this.x = x;
    this.z = z;
  }

  @Override
  protected void subscribe() {
    x.watch(Event.BOUNDS, this);
    z.watch(Event.BOUNDS, this);
  }

  @Override
  protected Outcome propagate() {
    long least = Math.max(0, Math.max(x.min(), -x.max()));
    long greatest = Math.max(-x.min(), x.max());
    if (!z.between(least * least, greatest * greatest)) {
      return Outcome.FAILED;
    }
    // A root is taken only where the result is tighter than the squares of the bounds.
    long outer = z.max() == greatest * greatest ? greatest : floorRoot(z.max());
    if (z.min() == least * least) {
      return Outcome.repeatIf(x.between(-outer, outer));
    }
    long inner = floorRoot(z.min() - 1);
    return Outcome.repeatIf(x.between(-outer, outer) && x.removeRange(-inner, inner));
  }

  private static long floorRoot(long value) {
    // Past 2^52 the double can be a little off, but never by more than one.
    long root = (long) Math.sqrt((double) value) + 1;
    while (root * root > value) {
      root--;
    }
    return root;
  }
}
