package dev.trestle.real.program;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Tells in floating point that {@link RowReduction} would leave a row as it is, as it does most.
 * That saves its exact sums. A wrong answer loses a reduction, and nothing else.
 */
final class RowScreening {
  /** The rounding errors of a sum are taken to be less than this part of its terms. */
  private static final double ROUNDING = 1e-13;

  /** With a greater error, a whole step might pass for rounding. */
  private static final double GREATEST_ERROR = 0.01;

  // For the least activity and the greatest: the sum of the finite terms, and how many are not.
  private double least;
  private double most;
  private int infiniteBelow;
  private int infiniteAbove;

  private double magnitude;

  /** The widest range of a term whose bounds may be tightened. */
  private double widest;

  /** The largest coefficient of an integer. */
  private double largest;

  private RowScreening(LinearForm<Variable> sum, Presolve presolve) {
    for (int k = 0; k < sum.size(); k++) {
      int j = sum.variable(k).index();
      add(
          sum.coefficient(k).doubleValue(),
          presolve.program.bounds(j),
          presolve.program.isWhole(j),
          presolve.boundsReals());
    }
  }

  static boolean seemsIrreducible(Row row, Presolve presolve) {
    Range range = row.range();
    return row.sum().size() > 1
        && !range.isEmpty()
        && new RowScreening(row.sum(), presolve)
            .leaves(
                rounded(range.lower(), Double.NEGATIVE_INFINITY),
                rounded(range.upper(), Double.POSITIVE_INFINITY));
  }

  private static double rounded(@Nullable Rational end, double missing) {
    return end == null ? missing : end.doubleValue();
  }

  private void add(double coefficient, Range bounds, boolean isWhole, boolean boundsReals) {
    double first = coefficient * rounded(bounds.lower(), Double.NEGATIVE_INFINITY);
    double second = coefficient * rounded(bounds.upper(), Double.POSITIVE_INFINITY);
    double low = coefficient > 0 ? first : second;
    double high = coefficient > 0 ? second : first;
    if (bounds.end(coefficient > 0 ? -1 : 1) == null) {
      infiniteBelow++;
    } else {
      least += low;
      magnitude += Math.abs(low);
    }
    if (bounds.end(coefficient > 0 ? 1 : -1) == null) {
      infiniteAbove++;
    } else {
      most += high;
      magnitude += Math.abs(high);
    }
    widest = (isWhole || boundsReals) && high - low > widest ? high - low : widest;
    largest = isWhole && Math.abs(coefficient) > largest ? Math.abs(coefficient) : largest;
  }

  private boolean leaves(double lower, double upper) {
    double error = ROUNDING * magnitude;
    boolean hasLower = Double.isFinite(lower);
    boolean hasUpper = Double.isFinite(upper);
    if (!(error < GREATEST_ERROR) || !(hasLower || hasUpper)) {
      return false;
    }
    double low = infiniteBelow > 0 ? Double.NEGATIVE_INFINITY : least;
    double high = infiniteAbove > 0 ? Double.POSITIVE_INFINITY : most;
    // An end that is not well inside the activity is redundant, forcing or infeasible.
    if ((hasLower && !(low + error < lower && lower < high - error))
        || (hasUpper && !(low + error < upper && upper < high - error))) {
      return false;
    }
    double slack =
        Math.min(slack(upper - least, infiniteBelow), slack(most - lower, infiniteAbove));
    double violation =
        hasLower && hasUpper ? Double.POSITIVE_INFINITY : hasUpper ? high - upper : lower - low;
    return widest <= slack + error && largest <= violation + error;
  }

  /** As {@link RowActivity#slack}, for one side. */
  private static double slack(double distance, int infinite) {
    return infinite > 1 || Double.isInfinite(distance)
        ? Double.POSITIVE_INFINITY
        : infinite == 1 ? Double.MAX_VALUE : distance;
  }
}
