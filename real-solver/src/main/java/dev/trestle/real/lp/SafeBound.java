package dev.trestle.real.lp;

/**
 * A lower bound that holds whatever errors the simplex has made (Neumaier and Shcherbina, 2004).
 * For any multipliers {@code y}, {@code c x = (c - y A) x}, which is least at bounds of {@code x}.
 * Every rounding in that formula is bounded and allowed for.
 *
 * <p>A sum of n products is off by less than {@code (n + 3) 2^-53} times the sum of their
 * magnitudes, even if each cost and coefficient is one unit in the last place off (Higham, 2002,
 * section 3.1). The margins here are twice that, which covers their own rounding.
 */
final class SafeBound {
  /** Twice the greatest relative error of one operation. */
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
  private final double[] used;

  // By column: the part of the magnitudes that may be error, and the sum of its entries' sizes.
  private final double[] margins;
  private final double[] norms;

  SafeBound(Vertex lp) {
    this.lp = lp;
    lower = new double[lp.x.length];
    upper = new double[lp.x.length];
    reduced = new double[lp.x.length];
    error = new double[lp.x.length];
    used = new double[lp.duals.length];
    margins = new double[lp.x.length];
    norms = new double[lp.x.length];
    for (int j = 0; j < norms.length; j++) {
      margins[j] = (lp.byColumn.length(j) + 4.0) * ROUNDOFF;
      for (int k = lp.byColumn.start[j]; k < lp.byColumn.start[j + 1]; k++) {
        norms[j] += Math.abs(lp.byColumn.value[k]);
      }
    }
  }

  double compute(double[] cost, double[] multipliers, double sign) {
    System.arraycopy(cost, 0, reduced, 0, cost.length);
    double largest = 0;
    for (int i = 0, slack = cost.length - used.length; i < used.length; i++, slack++) {
      // A slack's reduced cost is its row's multiplier, which must not point to a missing bound.
      double multiplier = sign * multipliers[i];
      boolean counts =
          Math.abs(multiplier) > NEGLIGIBLE
              && Double.isFinite(multiplier > 0 ? lower[slack] : upper[slack]);
      used[i] = counts ? multiplier : 0;
      if (counts) {
        lp.byRow.addTo(reduced, i, -multiplier);
        lp.work += lp.byRow.length(i);
        largest = Math.max(largest, Math.abs(multiplier));
      }
    }
    lp.work += 4L * cost.length;
    return sum(cost, largest);
  }

  private double sum(double[] cost, double largestMultiplier) {
    double sum = 0;
    double size = 0;
    int terms = 0;
    for (int j = 0; j < cost.length; j++) {
      double rate = reduced[j];
      double doubt = margins[j] * (Math.abs(cost[j]) + norms[j] * largestMultiplier);
      double end = rate > 0 ? lower[j] : upper[j];
      double term = (rate - Math.copySign(doubt, end)) * end;
      if (!(Math.abs(rate) > doubt)) {
        doubt = margins[j] * magnitudes(j, cost[j]);
        term = Math.min(least(rate - doubt, j), least(rate + doubt, j));
      }
      error[j] = doubt;
      sum += term;
      size += Math.abs(term);
      terms += term != 0 ? 1 : 0;
    }
    double bound = sum - (terms + 4.0) * ROUNDOFF * size - Double.MIN_NORMAL;
    if (size == 0 && hasNoNegativeTerm()) {
      return 0;
    }
    return Double.isFinite(bound) ? bound : Double.NEGATIVE_INFINITY;
  }

  /** Signs are exact, so a bound of zero that they show needs no margin for underflow. */
  private boolean hasNoNegativeTerm() {
    for (int j = 0; j < reduced.length; j++) {
      if ((reduced[j] + error[j] > 0 && lower[j] < 0)
          || (reduced[j] - error[j] < 0 && upper[j] > 0)) {
        return false;
      }
    }
    return true;
  }

  private double magnitudes(int j, double cost) {
    double sum = Math.abs(cost);
    for (int k = lp.byColumn.start[j]; k < lp.byColumn.start[j + 1]; k++) {
      sum += Math.abs(lp.byColumn.value[k] * used[lp.byColumn.index[k]]);
    }
    return sum;
  }

  private double least(double factor, int j) {
    return factor == 0 ? 0 : factor * (factor > 0 ? lower[j] : upper[j]);
  }
}
