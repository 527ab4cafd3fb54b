package dev.trestle.real.nlp;

/**
 * The tolerances and limits of {@link InteriorPoint}. Its results are only estimates, so no proof
 * rests on them. They were tuned by trial.
 */
final class InteriorPointTolerances {
  static final double DIVERGED = 1e30;

  /** It stops after about so many steps near the end that do not halve the error. */
  static final int PATIENCE = 25;

  static final int MAX_ITERATIONS = 200;

  /** The gap is relative to a scaled objective of at least this size. */
  static final double LEAST_OBJECTIVE = 1e-4;

  /** Keeps a row without a barrier from dividing by zero. */
  static final double LEAST_STIFFNESS = 1e-100;

  /** A variable with a smaller relative range is held fixed. */
  static final double FIXED_WIDTH = 1e-14;

  /** The barrier parameter falls no further. */
  static final double LEAST_BARRIER = 1e-19;

  /** The line search gives up below this length. */
  static final double LEAST_STEP = 1e-12;

  // After more than so many steps in a row that are shorter than this, it counts as stuck.
  static final int MAX_SHORT_STEPS = 4;
  static final double SHORT_STEP = 1e-3;

  /** It starts again at most so often. */
  static final int MAX_RESTORATIONS = 2;

  /** An error below this is near the end. */
  static final double NEAR = 1e-5;

  /** The same for a quadratic programme, which gets further. */
  static final double NEAR_IF_QUADRATIC = 1e-7;

  /** Below this error, steps without progress use up the patience faster. */
  static final double ALMOST_EXACT = 1e-9;

  /** A residual below this counts as feasible, and lets the barrier fall sooner. */
  static final double FEASIBLE = 1e-10;

  /** In scaling the objective, its slope counts as at least this part of its value. */
  static final double LEAST_SLOPE = 1e-3;

  // The most that the objective is scaled up by, in general and if it is quadratic.
  static final double MAX_WEIGHT = 1e7;
  static final double MAX_QUADRATIC_WEIGHT = 1e12;

  private InteriorPointTolerances() {}
}
