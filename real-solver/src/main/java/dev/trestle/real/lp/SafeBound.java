package dev.trestle.real.lp;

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

  /** Bounds that the solutions of interest keep to. They may be tighter than the programme's. */
  final double[] lower;

  final double[] upper;

  // Each reduced cost is within its error of the value here.
  final double[] reduced;
  final double[] error;

  private final Vertex lp;

  SafeBound(Vertex lp) {
    this.lp = lp;
    lower = new double[lp.x.length];
    upper = new double[lp.x.length];
    reduced = new double[lp.x.length];
    error = new double[lp.x.length];
  }

  /** Costs and coefficients may each be one unit in the last place off. */
  double compute(double[] cost, double multiplierSign) {
    for (int j = 0; j < cost.length; j++) {
      reduced[j] = cost[j];
      error[j] = Math.abs(cost[j]);
    }
    SparseMatrix rows = lp.byRow;
    for (int i = 0, slack = cost.length - rows.lines(); i < rows.lines(); i++, slack++) {
      // A slack's reduced cost is its row's multiplier, which must not point to a missing bound.
      double multiplier = multiplierSign * lp.multipliers[i];
      if (Math.abs(multiplier) > NEGLIGIBLE
          && Double.isFinite(multiplier > 0 ? lower[slack] : upper[slack])) {
        for (int k = rows.start[i], end = rows.start[i + 1]; k < end; k++) {
          double product = rows.value[k] * multiplier;
          reduced[rows.index[k]] -= product;
          error[rows.index[k]] += Math.abs(product);
        }
      }
    }
    double sum = 0;
    double size = 0;
    for (int j = 0; j < cost.length; j++) {
      if (error[j] != 0) {
        error[j] *= (lp.byColumn.start[j + 1] - lp.byColumn.start[j] + 4.0) * ROUNDOFF;
        double term = Math.min(least(reduced[j] - error[j], j), least(reduced[j] + error[j], j));
        sum += term;
        size += Math.abs(term);
      }
    }
    double bound = sum - (cost.length + 2.0) * ROUNDOFF * size - Double.MIN_NORMAL;
    return Double.isFinite(bound) ? bound : Double.NEGATIVE_INFINITY;
  }

  private double least(double factor, int j) {
    return factor == 0 ? 0 : factor * (factor > 0 ? lower[j] : upper[j]);
  }
}
