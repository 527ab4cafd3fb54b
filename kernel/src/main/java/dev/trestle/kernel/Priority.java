package dev.trestle.kernel;

/** When a propagator runs: only once every queue before its own is empty. */
public enum Priority {
  /** Constant time. */
  CHEAP(0),
  /** Linear in the number of variables. */
  LINEAR(1),
  /** Graph and scheduling algorithms. */
  COSTLY(2),
  /** Hands what one solver has found to another, all of it before the other starts. */
  CROSSING(3),
  /** The exact linear solver, which ends a linear cycle before intervals can chase it. */
  SIMPLEX(4),
  /** Interval contraction over the reals. */
  INTERVAL(5);

  final int rank;

  Priority(int rank) {
    this.rank = rank;
  }
}
