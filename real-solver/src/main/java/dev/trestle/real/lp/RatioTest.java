package dev.trestle.real.lp;

/**
 * Picks the column that enters in a dual step. It passes breakpoints by flipping boxed columns to
 * their other bounds for as long as that pays, and among near ties takes the largest pivot (Harris,
 * 1973; Koberstein, 2005).
 */
final class RatioTest {
  private static final double LEAST_PIVOT = 1e-9;

  /** A pivot this much smaller than one already passed is not worth the longer step. */
  private static final double POOR = 1e-2;

  /** After a choice, the columns to flip are the first so many of these. */
  final int[] candidates;

  int flips;
  private final Vertex lp;

  RatioTest(Vertex lp) {
    this.lp = lp;
    candidates = new int[lp.x.length];
  }

  /** Returns -1 if nothing can remove the excess of the leaving variable over its bound. */
  int choose(double excess) {
    double[] row = lp.row;
    double sign = Math.signum(excess);
    int count = 0;
    for (int k = 0; k < lp.touchedCount; k++) {
      int j = lp.touched[k];
      double rate = sign * row[j];
      if (rate > LEAST_PIVOT
          ? lp.x[j] < lp.upper[j]
          : rate < -LEAST_PIVOT && lp.x[j] > lp.lower[j]) {
        candidates[count++] = j;
      }
    }
    double slope = Math.abs(excess);
    int sturdiest = -1;
    int flipsBeforeSturdiest = 0;
    for (flips = 0; flips < count; ) {
      double limit = longestStep(count, sign);
      int best = -1;
      int end = flips;
      for (int k = flips; k < count; k++) {
        int j = candidates[k];
        if (!(slack(j, sign) > limit * Math.abs(row[j]))) {
          slope -= Math.abs(row[j]) * (lp.upper[j] - lp.lower[j]);
          best = best < 0 || Math.abs(row[j]) > Math.abs(row[best]) ? j : best;
          candidates[k] = candidates[end];
          candidates[end++] = j;
        }
      }
      if (best < 0) {
        return -1;
      }
      if (sturdiest < 0 || Math.abs(row[best]) > POOR * Math.min(1, Math.abs(row[sturdiest]))) {
        sturdiest = best;
        flipsBeforeSturdiest = flips;
      }
      if (!(slope > Vertex.PRIMAL_TOLERANCE)) {
        flips = flipsBeforeSturdiest;
        return sturdiest;
      }
      flips = end;
    }
    return -1;
  }

  /** The step at which the first reduced cost that is left goes past the tolerance. */
  private double longestStep(int count, double sign) {
    double limit = Double.POSITIVE_INFINITY;
    for (int k = flips; k < count; k++) {
      double room = slack(candidates[k], sign) + Vertex.DUAL_TOLERANCE / 2;
      double rate = Math.abs(lp.row[candidates[k]]);
      if (room < limit * rate) {
        limit = room / rate;
      }
    }
    return limit * (1 + 1e-15);
  }

  /** How far a column's reduced cost is from changing its sign. */
  double slack(int column, double sign) {
    double slack = sign * lp.row[column] > 0 ? lp.reduced[column] : -lp.reduced[column];
    return slack > 0 ? slack : 0;
  }
}
