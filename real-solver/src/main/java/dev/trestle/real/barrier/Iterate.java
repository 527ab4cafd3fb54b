package dev.trestle.real.barrier;

/**
 * A point of the barrier method, or a change of one. A boxed column has a second variable, its
 * distance from its upper bound, which comes after all the columns. So each variable that is not
 * free is positive, and has one positive dual.
 */
final class Iterate {
  // The variables, the duals of the rows, and those of the variables.
  final double[] x;
  final double[] y;
  final double[] z;

  // For a change, how much of it keeps the variables and the duals positive, up to all.
  double primalStep;
  double dualStep;

  private final int firstBounded;

  Iterate(StandardForm form) {
    x = new double[form.columns + form.ranges.length];
    y = new double[form.rows];
    z = new double[x.length];
    firstBounded = form.firstBounded;
  }

  /** Sets the steps of this change from a point. */
  void findSteps(Iterate point) {
    primalStep = longestStep(point.x, x);
    dualStep = longestStep(point.z, z);
  }

  private double longestStep(double[] values, double[] change) {
    double step = 1;
    for (int j = firstBounded; j < values.length; j++) {
      if (values[j] + step * change[j] < 0) {
        step = -values[j] / change[j];
      }
    }
    return step;
  }

  /** The mean product of a variable and its dual, after the steps of a change. */
  double meanProductAfter(Iterate change) {
    double sum = 0;
    for (int j = firstBounded; j < x.length; j++) {
      sum += (x[j] + change.primalStep * change.x[j]) * (z[j] + change.dualStep * change.z[j]);
    }
    return sum / Math.max(1, x.length - firstBounded);
  }

  /** Takes a part of the steps of a change. */
  void advance(Iterate change, double part) {
    addTo(x, change.x, part * change.primalStep);
    addTo(y, change.y, part * change.dualStep);
    addTo(z, change.z, part * change.dualStep);
  }

  static void addTo(double[] values, double[] change, double step) {
    for (int k = 0; k < values.length; k++) {
      values[k] += step * change[k];
    }
  }
}
