package dev.trestle.kernel;

/** When a propagator runs: only once every queue before its own is empty. */
public enum Priority {
  /** What a fixed value forbids, which often fails before anything else has to run. */
  VALUES(0),
  /** Constant time. */
  CHEAP(1),
  /** Linear in the number of variables. */
  LINEAR(2),
  /** Graph and scheduling algorithms. */
  COSTLY(3),
  /** Hands what one solver has found to another, all of it before the other starts. */
  CROSSING(4),
  /** The exact linear solver, which ends a linear cycle before intervals can chase it. */
  SIMPLEX(5),
  /** Interval contraction over the reals. */
  INTERVAL(6);

  final int rank;

  Priority(int rank) {
    this.rank = rank;
  }
}
