package dev.trestle.real.lp;

/** How an LP is solved from scratch. Threads that solve the same LP race with different ones. */
public enum LpMethod {
  /** The simplex, and the barrier method if that takes long. */
  AUTOMATIC,
  /** The same for an LP that no search will solve again. The simplex gives way sooner. */
  ONCE,
  SIMPLEX,

  /** The barrier method, unless the simplex finishes at once or the factors would not fit. */
  BARRIER;

  /** The method of a thread, by its number from 1, for an LP that is the whole problem. */
  public static LpMethod of(int member, boolean isRace) {
    return !isRace ? ONCE : member == 2 ? SIMPLEX : BARRIER;
  }
}
