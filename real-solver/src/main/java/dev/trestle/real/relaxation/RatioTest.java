package dev.trestle.real.relaxation;

/**
 * Picks the column that enters in a dual step. It passes breakpoints by flipping boxed columns to
 * their other bounds for as long as that pays, and among near ties takes the largest pivot (Harris,
 * 1973; Koberstein, 2005).
 */
final class RatioTest {
  private static final double LEAST_PIVOT = 1e-8;

  /** The pivot row, and the positions in it that may not be zero. */
  final double[] row;

  final int[] touched;
  int touchedCount;

  /** After a choice, the columns to flip are the first so many of these. */
  final int[] candidates;

  int flips;

  private final boolean[] isTouched;

  RatioTest(int columns) {
    row = new double[columns];
    touched = new int[columns];
    candidates = new int[columns];
    isTouched = new boolean[columns];
  }

  /** Sets the pivot row to a combination of the rows of a matrix. */
  void combine(SparseMatrix byRow, double[] weights) {
    for (int k = 0; k < touchedCount; k++) {
      row[touched[k]] = 0;
      isTouched[touched[k]] = false;
    }
    touchedCount = 0;
    for (int i = 0; i < weights.length; i++) {
      for (int k = byRow.start[i]; Math.abs(weights[i]) > 1e-14 && k < byRow.start[i + 1]; k++) {
        int column = byRow.index[k];
        row[column] += weights[i] * byRow.value[k];
        if (!isTouched[column]) {
          isTouched[column] = true;
          touched[touchedCount++] = column;
        }
      }
    }
  }

  /** Returns -1 if nothing can remove the excess of the leaving variable over its bound. */
  int choose(DualSimplex lp, double excess) {
    int count = 0;
    for (int k = 0; k < touchedCount; k++) {
      int j = touched[k];
      double rate = Math.signum(excess) * row[j];
      if (lp.basis.positions[j] < 0
          && (rate > LEAST_PIVOT
              ? lp.x[j] < lp.upper[j]
              : rate < -LEAST_PIVOT && lp.x[j] > lp.lower[j])) {
        candidates[count++] = j;
      }
    }
    double slope = Math.abs(excess);
    for (flips = 0; flips < count; ) {
      double limit = Double.POSITIVE_INFINITY;
      for (int k = flips; k < count; k++) {
        limit =
            Math.min(
                limit,
                (slack(lp, candidates[k], excess) + DualSimplex.DUAL_TOLERANCE)
                    / Math.abs(row[candidates[k]]));
      }
      int best = -1;
      int end = flips;
      for (int k = flips; k < count; k++) {
        int j = candidates[k];
        if (!(slack(lp, j, excess) > limit * Math.abs(row[j]))) {
          slope -=
              Math.abs(row[j])
                  * (Math.signum(excess) * row[j] > 0
                      ? lp.upper[j] - lp.x[j]
                      : lp.x[j] - lp.lower[j]);
          best = best < 0 || Math.abs(row[j]) > Math.abs(row[best]) ? j : best;
          candidates[k] = candidates[end];
          candidates[end++] = j;
        }
      }
      if (!(slope > DualSimplex.PRIMAL_TOLERANCE)) {
        return best;
      }
      flips = end;
    }
    return -1;
  }

  /** How far a column's reduced cost is from changing its sign. */
  double slack(DualSimplex lp, int column, double excess) {
    return Math.max(0, Math.signum(excess * row[column]) * lp.reduced[column]);
  }
}
