package dev.trestle.real.program;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Variable;
import org.jspecify.annotations.Nullable;

/**
 * The minimum and maximum activity of a row: the least and the greatest value of its sum within the
 * bounds of its variables.
 */
final class RowActivity {
  // After so many terms, a sum of more bits is rounded outward, to so many steps in each unit.
  private static final int FEW_TERMS = 16;
  private static final int MAX_BITS = 256;
  private static final Rational STEPS = Rational.of(1L << 40);

  private final LinearForm<Variable> sum;
  private final LinearProgram program;

  // For the lower end and then the upper: the sum of the finite terms, and how many are not.
  private final Rational[] finite = {Rational.ZERO, Rational.ZERO};
  private final int[] infinite = new int[2];
  private boolean isExact = true;

  /** What it says of a variable holds until the bounds of that one change. */
  RowActivity(LinearForm<Variable> sum, LinearProgram program) {
    this.sum = sum;
    this.program = program;
    for (int k = 0; k < sum.size(); k++) {
      for (int side = 0; side < 2; side++) {
        Rational end = term(k, side);
        if (end == null) {
          infinite[side]++;
        } else {
          finite[side] = shortened(finite[side].add(end), side, k);
        }
      }
    }
  }

  /** Unrelated denominators would make the sum of a long row ever longer. */
  private Rational shortened(Rational total, int side, int terms) {
    if (terms < FEW_TERMS || total.isInteger() || Powers.bits(total) <= MAX_BITS) {
      return total;
    }
    isExact = false;
    Rational steps = total.multiply(STEPS);
    return (side == 0 ? steps.floor() : steps.ceiling()).divide(STEPS);
  }

  /** If not, the sums have been rounded outward, and no point may reach the ends of the range. */
  boolean isExact() {
    return isExact;
  }

  private @Nullable Rational term(int k, int side) {
    Rational coefficient = sum.coefficient(k);
    Rational end =
        program.bounds(sum.variable(k).index()).end((2 * side - 1) * coefficient.signum());
    return end == null ? null : end.multiply(coefficient);
  }

  Range range() {
    return new Range(infinite[0] > 0 ? null : finite[0], infinite[1] > 0 ? null : finite[1]);
  }

  /** About how far the sum can go from its best end before it leaves a range, on either side. */
  double slack(Range wanted) {
    double slack = Double.POSITIVE_INFINITY;
    for (int side = 0; side < 2; side++) {
      Rational limit = wanted.end(1 - side);
      if (limit != null && infinite[side] < 2) {
        slack =
            Math.min(
                slack,
                infinite[side] == 0
                    ? Math.abs(limit.subtract(finite[side]).doubleValue())
                    : Double.MAX_VALUE);
      }
    }
    return slack;
  }

  /** The values that one variable can take if the sum is to lie in a range. */
  Range implied(int k, Range wanted) {
    return new Range(room(k, wanted.lower(), 1), room(k, wanted.upper(), 0))
        .times(Rational.ONE.divide(sum.coefficient(k)));
  }

  /** What is left of a limit when all the other terms are at one end. */
  private @Nullable Rational room(int k, @Nullable Rational limit, int side) {
    Rational own = term(k, side);
    if (limit == null || infinite[side] > (own == null ? 1 : 0)) {
      return null;
    }
    return limit.subtract(own == null ? finite[side] : finite[side].subtract(own));
  }
}
