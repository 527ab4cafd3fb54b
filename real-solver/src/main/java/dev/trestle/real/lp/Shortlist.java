package dev.trestle.real.lp;

import dev.trestle.kernel.IntList;
import java.util.Arrays;

/**
 * The basic columns that are furthest out of bounds by steepest edge, while very many are out. A
 * sparse pivot changes few of them, so pricing need not look at all (Hall and McKinnon, 2005).
 */
final class Shortlist {
  /** It is used while so many columns are out of bounds. */
  private static final int LEAST_INFEASIBLE = 500;

  /** The threshold is the second greatest merit in a sample of this size. */
  private static final int SAMPLE = 48;

  /** Zero while it is not in use. Every column with a greater merit is on the list. */
  double threshold;

  private final Vertex lp;
  private final double[] weights;
  private final IntList columns = new IntList();
  private final boolean[] isListed;

  Shortlist(Vertex lp, double[] weights) {
    this.lp = lp;
    this.weights = weights;
    isListed = new boolean[weights.length];
  }

  private double merit(int j) {
    double excess = lp.excess(j);
    return Math.abs(excess) > Vertex.PRIMAL_TOLERANCE ? excess * excess / weights[j] : 0;
  }

  /** Takes note of a column whose value has changed. */
  void offer(int j) {
    if (!isListed[j] && merit(j) > threshold) {
      isListed[j] = true;
      columns.add(j);
    }
  }

  /** Starts anew from the columns that are out of bounds. */
  void refill() {
    while (!columns.isEmpty()) {
      isListed[columns.removeLast()] = false;
    }
    threshold = 0;
    int count = lp.infeasibleCount;
    if (count < LEAST_INFEASIBLE || lp.column.isDense()) {
      return;
    }
    double[] sample = new double[SAMPLE];
    Arrays.setAll(sample, k -> merit(lp.infeasible[k * (count / SAMPLE)]));
    Arrays.sort(sample);
    threshold = sample[SAMPLE - 2];
    for (int k = 0; k < count; k++) {
      int j = lp.infeasible[k];
      double merit = merit(j);
      if (merit > threshold || (merit == threshold && columns.size() < count / SAMPLE)) {
        isListed[j] = true;
        columns.add(j);
      }
    }
    lp.work += 5L * count;
  }

  /** The column with the greatest merit, or -1 if none is left on the list. */
  int best() {
    int best = -1;
    double greatest = 0;
    int kept = 0;
    for (int k = 0; k < columns.size(); k++) {
      int j = columns.get(k);
      double merit = merit(j);
      isListed[j] = merit >= threshold;
      if (isListed[j]) {
        columns.set(kept++, j);
        best = merit > greatest ? j : best;
        greatest = merit > greatest ? merit : greatest;
      }
    }
    lp.work += 60 + 5L * columns.size();
    columns.truncate(kept);
    return best;
  }
}
