package dev.trestle.real.lp;

/**
 * The bound-flipping (long-step) ratio test, which picks the column that enters in a dual pivot. It
 * passes breakpoints by flipping boxed columns to their other bounds for as long as that pays, and
 * among near ties takes the largest pivot (Harris, 1973; Koberstein, 2005).
 */
final class RatioTest {
  /** Lets the column that set a limit pass that limit in spite of rounding. */
  private static final double ROUNDING_MARGIN = 1e-15;

  /** A column with a smaller entry in the pivot row cannot enter. */
  private static final double LEAST_PIVOT = 1e-9;

  /** A pivot this much smaller than one already passed is not worth the longer step. */
  private static final double POOR = 0.05;

  /** After a choice, the columns to flip are the first so many of these. */
  final int[] candidates;

  int flips;

  /** Whether the reduced cost of the chosen column is zero, or already has the wrong sign. */
  boolean isDegenerate;

  private final Vertex lp;

  // For each candidate: how fast its reduced cost nears zero, and how far from that it is.
  private final double[] rates;
  private final double[] slacks;

  RatioTest(Vertex lp) {
    this.lp = lp;
    candidates = new int[lp.x.length + 1];
    rates = new double[candidates.length];
    slacks = new double[candidates.length];
  }

  /** Returns -1 if nothing can remove the excess of the leaving variable over its bound. */
  int choose(PivotRow row, double excess) {
    int count = nearest(collect(row, Math.signum(excess)), Math.abs(excess));
    double slope = Math.abs(excess);
    int sturdiest = -1;
    double sturdiestRate = 0;
    int flipsBeforeSturdiest = 0;
    for (flips = 0; flips < count; ) {
      int end = takeUpTo(longestStep(flips, count), flips, count);
      int best = flips;
      for (int k = flips; k < end; k++) {
        slope -= relief(k);
        best = rates[k] > rates[best] ? k : best;
      }
      if (rates[best] > POOR * Math.min(1, sturdiestRate)) {
        sturdiest = candidates[best];
        sturdiestRate = rates[best];
        flipsBeforeSturdiest = flips;
        isDegenerate = !(slacks[best] > 0);
      }
      if (!(slope > Vertex.PRIMAL_TOLERANCE) || end == flips) {
        flips = flipsBeforeSturdiest;
        return sturdiest;
      }
      flips = end;
    }
    return -1;
  }

  private int collect(PivotRow row, double sign) {
    int count = 0;
    int[] columns = row.columns;
    double[] values = row.values;
    byte[] ways = lp.ways;
    double[] reduced = lp.reduced;
    for (int k = 0, size = row.size; k < size; k++) {
      int j = columns[k];
      double rate = sign * values[k];
      int way = ways[j];
      if (rate > LEAST_PIVOT
          ? way > 0
          : rate < -LEAST_PIVOT && (way < 0 || way == Vertex.EITHER_WAY)) {
        candidates[count] = j;
        rates[count] = Math.abs(rate);
        slacks[count++] = rate > 0 ? reduced[j] : -reduced[j];
      }
    }
    return count;
  }

  /** How much of the excess goes if a candidate flips. */
  private double relief(int k) {
    return rates[k] * (lp.upper[candidates[k]] - lp.lower[candidates[k]]);
  }

  /** Brings to the front the candidates that the step may reach, and returns how many they are. */
  private int nearest(int count, double excess) {
    int taken = 0;
    double slope = excess;
    for (double step = 0; taken < count && slope > 0 && step < Double.POSITIVE_INFINITY; ) {
      step = Math.max(4 * step, 2 * longestStep(taken, count));
      for (int end = takeUpTo(step, taken, count); taken < end; taken++) {
        slope -= relief(taken);
      }
      step = step > 0 ? step : Double.POSITIVE_INFINITY;
    }
    return taken;
  }

  /** The step at which the first reduced cost in a range goes past the tolerance. */
  private double longestStep(int from, int to) {
    double limit = Double.POSITIVE_INFINITY;
    for (int k = from; k < to; k++) {
      double room = Math.abs(slacks[k]) + Vertex.DUAL_TOLERANCE / 2;
      if (room < limit * rates[k]) {
        limit = room / rates[k];
      }
    }
    lp.work += 2L * (to - from);
    return limit * (1 + ROUNDING_MARGIN);
  }

  /** Brings to the front of a range those that a step reaches. Returns where they end. */
  private int takeUpTo(double step, int from, int to) {
    int end = from;
    for (int k = from; k < to; k++) {
      if (!(slacks[k] > step * rates[k])) {
        int candidate = candidates[k];
        double rate = rates[k];
        double slack = slacks[k];
        candidates[k] = candidates[end];
        rates[k] = rates[end];
        slacks[k] = slacks[end];
        candidates[end] = candidate;
        rates[end] = rate;
        slacks[end++] = slack;
      }
    }
    return end;
  }
}
