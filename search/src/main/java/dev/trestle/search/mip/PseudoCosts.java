package dev.trestle.search.mip;

/**
 * Pseudocosts (Bénichou et al., 1971): for each variable and direction, the mean rise of the bound
 * for each unit that branching has moved it. Conflicts and inferences are counted too, and decide
 * where the bound does not move.
 */
final class PseudoCosts {
  /** A gain counts as at least this part of the mean, so that one side cannot hide the other. */
  private static final double LEAST_GAIN = 1e-4;

  /** The mean of some observations, for each side of each variable and for all together. */
  private static final class Means {
    final double[] sums;
    final int[] counts;
    double sum;
    long count;

    Means(int variables) {
      sums = new double[2 * variables];
      counts = new int[2 * variables];
    }

    void add(int side, double value) {
      sums[side] += value;
      counts[side]++;
      sum += value;
      count++;
    }

    void copy(int variable, Means from, int there) {
      System.arraycopy(from.sums, 2 * there, sums, 2 * variable, 2);
      System.arraycopy(from.counts, 2 * there, counts, 2 * variable, 2);
      sum = from.sum;
      count = from.count;
    }

    double overall() {
      return sum == 0 ? 1 : sum / (double) count;
    }

    double of(int side) {
      return counts[side] == 0 ? sum / Math.max(1, (double) count) : sums[side] / counts[side];
    }

    /**
     * The product score of two sides, scaled to lie between 0 and 1. Average sides score a half.
     */
    double rank(double down, double up) {
      double unit = overall();
      double product = (down / unit + LEAST_GAIN) * (up / unit + LEAST_GAIN);
      return product / (1 + product);
    }
  }

  private final BranchingOptions options;
  private final Means gains;
  private final Means conflicts;
  private final Means inferences;

  PseudoCosts(int variables, BranchingOptions options) {
    this.options = options;
    gains = new Means(variables);
    conflicts = new Means(variables);
    inferences = new Means(variables);
  }

  private static int side(int variable, boolean up) {
    return 2 * variable + (up ? 1 : 0);
  }

  /** Takes over what is known of a variable that had another number. */
  void inherit(int variable, PseudoCosts older, int there) {
    gains.copy(variable, older.gains, there);
    conflicts.copy(variable, older.conflicts, there);
    inferences.copy(variable, older.inferences, there);
  }

  /** How often the side of a variable that is less known has been seen. */
  int observations(int variable) {
    return Math.min(gains.counts[2 * variable], gains.counts[2 * variable + 1]);
  }

  /** The gain is infinite if the side had no solution. */
  void record(int variable, boolean up, double distance, double gain) {
    conflicts.add(side(variable, up), Double.isFinite(gain) ? 0 : 1);
    gains.add(
        side(variable, up),
        Double.isFinite(gain)
            ? Math.max(0, gain) / distance
            : 2 * Math.max(gains.overall(), gains.of(side(variable, up))));
  }

  void recordInferences(int variable, boolean up, int events) {
    inferences.add(side(variable, up), events);
  }

  double estimate(int variable, boolean up, double distance) {
    return distance * (gains.of(side(variable, up)) + LEAST_GAIN * gains.overall());
  }

  double score(int variable, double fraction) {
    return score(
        variable, estimate(variable, false, fraction), estimate(variable, true, 1 - fraction));
  }

  /**
   * The score of hybrid branching (Achterberg and Berthold, 2009), for a variable with these gains.
   */
  double score(int variable, double down, double up) {
    return gains.rank(down, up)
        + options.conflictWeight()
            * conflicts.rank(conflicts.of(2 * variable), conflicts.of(2 * variable + 1))
        + options.inferenceWeight()
            * inferences.rank(inferences.of(2 * variable), inferences.of(2 * variable + 1));
  }
}
