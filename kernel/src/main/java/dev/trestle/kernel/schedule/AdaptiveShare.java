package dev.trestle.kernel.schedule;

/** A worker's share that jumps to its greatest on a success, and fades with fruitless work. */
public final class AdaptiveShare {
  private final double least;
  private final double greatest;
  private final double patience;
  private double fruitless;
  private double total;

  /**
   * Starts at the greatest share.
   *
   * @param patience the fruitless work that halves the share at first. It grows with the work that
   *     was done before the last success, since late improvements are further apart.
   */
  public AdaptiveShare(double least, double greatest, double patience) {
    this.least = least;
    this.greatest = greatest;
    this.patience = patience;
  }

  public double value() {
    double waited = fruitless / (patience + (total - fruitless) / 2);
    return Math.max(least, greatest / (1 + waited * waited));
  }

  /** Takes note of a turn. */
  public void record(long work, boolean succeeded) {
    total += (double) work;
    fruitless = succeeded ? 0 : fruitless + (double) work;
  }
}
