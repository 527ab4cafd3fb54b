package dev.trestle.fd.arithmetic;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;

/**
 * {@code z = max(x, y)} for small variables, bounds consistent. The minimum is its mirror image.
 */
final class Extremum extends Ternary {
  private final boolean mirrored;

  Extremum(IntVariable x, IntVariable y, IntVariable z, boolean mirrored) {
    super(x, y, z);
    this.mirrored = mirrored;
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
