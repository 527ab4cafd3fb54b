package dev.trestle.kernel;

/** When a propagator runs: only once every queue before its own is empty. */
public enum Priority {
  /** Constant time. */
  CHEAP(0),
  /** Linear in the number of variables. */
  LINEAR(1),
  /** Graph and scheduling algorithms. */
  COSTLY(2),
  /** The exact linear solver, which ends a linear cycle before intervals can chase it. */
  SIMPLEX(3),
  /** Interval contraction over the reals. */
  INTERVAL(4),
  /** Work across solvers, which is worth doing only at a fixpoint of each. */
  COOPERATION(5);

  final int rank;

  Priority(int rank) {
    this.rank = rank;
  }
}
