package dev.trestle.real.program;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The least and the greatest value that a sum can take within the bounds of its variables. */
final class Activity {
  private final LinearForm<Variable> sum;
  private final List<Range> terms = new ArrayList<>();

  // For the lower end and then the upper: the sum of the finite terms, and how many are not.
  private final Rational[] finite = {Rational.ZERO, Rational.ZERO};
  private final int[] infinite = new int[2];

  Activity(LinearForm<Variable> sum, LinearProgram program) {
    this.sum = sum;
    for (int k = 0; k < sum.size(); k++) {
      terms.add(program.bounds(sum.variable(k).index()).times(sum.coefficient(k)));
      for (int side = 0; side < 2; side++) {
        Rational end = terms.get(k).end(side);
        if (end == null) {
          infinite[side]++;
        } else {
          finite[side] = finite[side].add(end);
        }
      }
    }
  }

  Range range() {
    return new Range(infinite[0] > 0 ? null : finite[0], infinite[1] > 0 ? null : finite[1]);
  }

  /** The values that one variable can take if the sum is to lie in a range. */
  Range implied(int k, Range wanted) {
    return new Range(room(k, wanted.lower(), 1), room(k, wanted.upper(), 0))
        .times(Rational.ONE.divide(sum.coefficient(k)));
  }

  /** What is left of a limit when all the other terms are at one end. */
  private @Nullable Rational room(int k, @Nullable Rational limit, int side) {
    Rational own = terms.get(k).end(side);
    if (limit == null || infinite[side] > (own == null ? 1 : 0)) {
      return null;
    }
    return limit.subtract(own == null ? finite[side] : finite[side].subtract(own));
  }
}
