package dev.trestle.real.relaxation;

/**
 * A lower bound that holds whatever errors the simplex has made (Neumaier and Shcherbina, 2004).
 * For any multipliers {@code y}, {@code c x = (c - y A) x}, which is least at bounds of {@code x}.
 * Every rounding in that formula is bounded and allowed for.
 */
final class SafeBound {
  /** Twice the unit roundoff, for a margin that also covers the rounding of the margins. */
  private static final double ROUNDOFF = 0x1p-52;

  /** Multipliers below this are noise. */
  private static final double NEGLIGIBLE = 1e-13;

  // Each reduced cost lies between these.
  final double[] leastReduced;
  final double[] greatestReduced;

  private final SparseMatrix byColumn;
  private final int[] slacks;

  SafeBound(SparseMatrix byColumn, int[] slacks) {
    this.byColumn = byColumn;
    this.slacks = slacks;
    leastReduced = new double[byColumn.lines()];
    greatestReduced = new double[byColumn.lines()];
  }

  /** Costs and coefficients may each be one unit in the last place off. Changes the multipliers. */
  double compute(double[] cost, double[] multipliers, double[] lower, double[] upper) {
    for (int i = 0; i < slacks.length; i++) {
      // A slack's reduced cost is its row's multiplier, which must not point to a missing bound.
      boolean useless =
          Math.abs(multipliers[i]) < NEGLIGIBLE
              || Double.isInfinite(multipliers[i] > 0 ? lower[slacks[i]] : upper[slacks[i]]);
      multipliers[i] = useless ? 0 : multipliers[i];
    }
    double sum = 0;
    double size = 0;
    for (int j = 0; j < cost.length; j++) {
      enclose(j, cost[j], multipliers);
      double term =
          Math.min(
              least(leastReduced[j], lower[j], upper[j]),
              least(greatestReduced[j], lower[j], upper[j]));
      sum += term;
      size += Math.abs(term);
    }
    double bound = sum - (cost.length + 2.0) * ROUNDOFF * size - Double.MIN_NORMAL;
    return Double.isFinite(bound) ? bound : Double.NEGATIVE_INFINITY;
  }

  private void enclose(int j, double cost, double[] multipliers) {
    double reduced = cost;
    double size = Math.abs(cost);
    for (int k = byColumn.start[j]; k < byColumn.start[j + 1]; k++) {
      double product = byColumn.value[k] * multipliers[byColumn.index[k]];
      reduced -= product;
      size += Math.abs(product);
    }
    double error = (byColumn.start[j + 1] - byColumn.start[j] + 4.0) * ROUNDOFF * size;
    leastReduced[j] = reduced - error;
    greatestReduced[j] = reduced + error;
  }

  private static double least(double factor, double lower, double upper) {
    return factor == 0 ? 0 : factor * (factor > 0 ? lower : upper);
  }
}
