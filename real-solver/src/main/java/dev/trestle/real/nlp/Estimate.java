package dev.trestle.real.nlp;

import java.util.Arrays;

/**
 * The approximate point and multipliers at which a local solver ended. Nothing about them is
 * proved.
 */
public final class Estimate {
  private final double[] point;
  private final double[] multipliers;
  private final double[] activities;
  private final double objective;
  private final double error;

  /** The multipliers and the activities are numbered as {@link NonlinearProgram#constraint}s. */
  public Estimate(
      double[] point, double[] multipliers, double[] activities, double objective, double error) {
    this.point = point;
    this.multipliers = multipliers;
    this.activities = activities;
    this.objective = objective;
    this.error = error;
  }

  public double value(int variable) {
    return point[variable];
  }

  /**
   * The weight of a constraint in the Lagrangian. It is positive where an upper end holds it back.
   */
  public double multiplier(int constraint) {
    return multipliers[constraint];
  }

  /**
   * The scaled multiplier of the nearer end of a constraint over its slack, negated for the lower
   * end. So a size above 1 suggests that the end is active.
   */
  public double activity(int constraint) {
    return activities[constraint];
  }

  public double objective() {
    return objective;
  }

  /** By how much the first-order conditions fail, after scaling. */
  public double error() {
    return error;
  }

  /** The same point, at which only bounds are taken to be active. */
  public Estimate withoutActiveRows() {
    double[] ofBounds = activities.clone();
    Arrays.fill(ofBounds, point.length, ofBounds.length, 0);
    return new Estimate(point, multipliers, ofBounds, objective, error);
  }
}
