package dev.trestle.real.mip;

/**
 * How much the bound has risen for each unit that a variable was pushed (Bénichou et al., 1971).
 * Threads share them, and read without a lock: a stale estimate only steers less well.
 */
public final class PseudoCosts {
  static final double LEAST_GAIN = 1e-6;

  // Indexed by twice the variable's number, plus one for a push upward.
  private final double[] gains;
  private final int[] counts;
  private double allGains;
  private int allCounts;

  public PseudoCosts(int variables) {
    gains = new double[2 * variables];
    counts = new int[2 * variables];
  }

  private static int slot(int variable, boolean up) {
    return 2 * variable + (up ? 1 : 0);
  }

  /** How often the side of a variable that is less known has been seen. */
  public int observations(int variable) {
    return Math.min(counts[slot(variable, false)], counts[slot(variable, true)]);
  }

  public synchronized void record(int variable, boolean up, double distance, double gain) {
    double perUnit = Double.isFinite(gain) ? Math.max(0, gain) / distance : 10 * average();
    gains[slot(variable, up)] += perUnit;
    counts[slot(variable, up)]++;
    allGains += perUnit;
    allCounts++;
  }

  private double average() {
    return allCounts == 0 ? 1 : allGains / allCounts;
  }

  public double estimate(int variable, boolean up, double distance) {
    int slot = slot(variable, up);
    return Math.max(
        LEAST_GAIN, distance * (counts[slot] == 0 ? average() : gains[slot] / counts[slot]));
  }

  /** The product of the gains expected on the two sides. */
  public double score(int variable, double fraction) {
    return estimate(variable, false, fraction) * estimate(variable, true, 1 - fraction);
  }
}
