package dev.trestle.kernel.schedule;

/**
 * How much a worker has lately improved the objective for its work: the reward of an arm of a
 * bandit. The past fades only while the worker runs, so one that waits keeps its last rate. Gains
 * shrink as a search goes on, and so it is tried again sooner or later.
 */
public final class GainRate {
  private final double memory;
  private double gain;
  private double work;

  /** The memory is the work after which a gain counts for about a third. */
  public GainRate(double memory) {
    this.memory = memory;
  }

  public void record(long spent, double gained) {
    double kept = Math.exp(-(double) spent / memory);
    gain = kept * gain + gained;
    work = kept * work + (double) spent;
  }

  /** Whether it has done any work yet. */
  public boolean isKnown() {
    return work > 0;
  }

  public double value() {
    return work == 0 ? 0 : gain / work;
  }
}
