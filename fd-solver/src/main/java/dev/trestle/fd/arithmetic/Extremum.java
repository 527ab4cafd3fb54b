package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/**
 * {@code z = max(x, y)} for small variables, bounds consistent. The minimum is its mirror image.
 */
final class Extremum extends Propagator {
  private final IntVariable x;
  private final IntVariable y;
  private final IntVariable z;
  private final boolean mirrored;

  Extremum(IntVariable x, IntVariable y, IntVariable z, boolean mirrored) {
    super(Priority.CHEAP);
    this.x = x;
    this.y = y;
    this.z = z;
    this.mirrored = mirrored;
  }

  @Override
  protected void subscribe() {
    x.watch(Event.BOUNDS, this);
    y.watch(Event.BOUNDS, this);
    z.watch(Event.BOUNDS, this);
  }

  @Override
  protected Outcome propagate() {
    return Outcome.repeatIf(
        keep(z, Math.max(low(x), low(y)), Math.max(high(x), high(y)))
            && narrowOperand(x, y)
            && narrowOperand(y, x));
  }

  /** An operand must reach the result if the other cannot. */
  private boolean narrowOperand(IntVariable operand, IntVariable other) {
    return keep(operand, high(other) < low(z) ? low(z) : low(operand), high(z));
  }

  private long low(IntVariable variable) {
    return mirrored ? -variable.max() : variable.min();
  }

  private long high(IntVariable variable) {
    return mirrored ? -variable.min() : variable.max();
  }

  private boolean keep(IntVariable variable, long low, long high) {
    return mirrored ? variable.between(-high, -low) : variable.between(low, high);
  }
}
