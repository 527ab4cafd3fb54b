package dev.trestle.kernel;

/** When a propagator runs: only once every queue before its own is empty. */
public enum Priority {
  /** Forward checking and clauses, which often fail before anything else has to run. */
  VALUES(0),
  /** Constant time. */
  CHEAP(1),
  /** Linear in the number of variables. */
  LINEAR(2),
  /** Graph and scheduling algorithms. */
  COSTLY(3),
  /** Bridges, which pass all that one solver has found to the other before that one runs. */
  CROSSING(4),
  /** The exact simplex. It runs before intervals, which would converge slowly on a linear cycle. */
  SIMPLEX(5),
  /** Interval contraction over the reals. */
  INTERVAL(6);

  final int rank;

  Priority(int rank) {
    this.rank = rank;
  }
}
