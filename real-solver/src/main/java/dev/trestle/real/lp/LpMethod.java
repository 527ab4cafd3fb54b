package dev.trestle.real.lp;

/** How an LP is solved from scratch. Threads that solve the same LP race with different ones. */
public enum LpMethod {
  /** The simplex, and the barrier method if that takes long. */
  AUTOMATIC,
  SIMPLEX,

  /** The barrier method, unless the simplex finishes at once or the factors would not fit. */
  BARRIER
}
