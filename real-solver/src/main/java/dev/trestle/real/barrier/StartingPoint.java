package dev.trestle.real.barrier;

import java.util.Arrays;

/**
 * Mehrotra's starting point: the least-squares solutions of the rows and of the costs, moved well
 * inside the bounds. It also gives the units in which that point is near 1.
 */
final class StartingPoint {
  /** An upper bound is distant if it is so many times as far as a usual starting value. */
  private static final double FAR = 1000;

  private static final double LEAST_SHIFT = 1e-3;

  // The primal and the dual numbers have been divided by these.
  final double primalUnit;
  final double dualUnit;

  private final StandardForm form;

  /** Fills the point, and takes it and the form to the new units. */
  StartingPoint(StandardForm form, NormalEquations equations, Iterate point) {
    this.form = form;
    int columns = form.columns;
    double[] x = point.x;
    double[] z = point.z;
    double[] weights = new double[columns];
    Arrays.setAll(weights, j -> j < form.firstBoxed ? 1 : 0.5);
    equations.factor(weights);
    equations.solve(weights, new double[columns], form.rightSide, x, point.y);
    equations.solve(weights, form.costs, new double[form.rows], z, point.y);
    for (int j = 0; j < columns; j++) {
      z[j] = j < form.firstBounded ? 0 : -z[j];
    }
    for (int k = 0; k < form.ranges.length; k++) {
      x[columns + k] = form.ranges[k] - x[form.firstBoxed + k];
      z[columns + k] = -z[form.firstBoxed + k];
    }
    primalUnit = moveInside(x, columns, leastPrimalShift());
    dualUnit = moveInside(z, z.length, LEAST_SHIFT);
    for (int k = columns; k < z.length; k++) {
      // A distant upper bound gets a small dual, so that its product stays moderate.
      z[k] /= Math.max(1, x[k] / FAR);
    }
    divide(form.rightSide, primalUnit);
    divide(form.ranges, primalUnit);
    divide(form.costs, dualUnit);
    divide(point.y, dualUnit);
  }

  /** Where the right sides are zero, only the ranges tell how large the solution may be. */
  private double leastPrimalShift() {
    long exponents = 0;
    for (double range : form.ranges) {
      exponents += Math.getExponent(range);
    }
    double usual = Math.scalb(1.0, (int) (exponents / Math.max(1, form.ranges.length)));
    return Math.max(LEAST_SHIFT, Math.min(usual / 8, FAR));
  }

  /**
   * Makes the bounded entries positive, and the mean of those that count about 1. Returns what it
   * has divided by.
   */
  private double moveInside(double[] values, int counted, double leastShift) {
    double least = 0;
    double sum = 0;
    for (int j = form.firstBounded; j < values.length; j++) {
      least = Math.min(least, values[j]);
      sum += j < counted ? Math.abs(values[j]) : 0;
    }
    double mean = sum / Math.max(1, counted - form.firstBounded);
    double shift = Math.max(mean / 2 - 1.5 * least, leastShift);
    for (int j = form.firstBounded; j < values.length; j++) {
      values[j] += shift;
    }
    divide(values, shift + mean);
    return shift + mean;
  }

  private static void divide(double[] values, double divisor) {
    for (int k = 0; k < values.length; k++) {
      values[k] /= divisor;
    }
  }
}
