package dev.trestle.real.lp;

/** How a run of the floating-point simplex ended. None of it is proved. */
public enum Ending {
  OPTIMAL,
  CUT_OFF,
  INFEASIBLE,
  UNBOUNDED,
  UNFINISHED
}
