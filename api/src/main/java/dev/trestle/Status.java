package dev.trestle;

/** What a call to solve or to optimise has established. */
public enum Status {
  /** The solution is proved to be the best. For a non-linear objective, to about nine digits. */
  OPTIMAL,
  /** There is a solution. If there is an objective, a better one may exist. */
  FEASIBLE,
  /** It is proved that there is no solution. */
  INFEASIBLE,
  /** There are solutions with ever better objectives. */
  UNBOUNDED,
  /**
   * Solutions come as close to the {@linkplain Result#bound bound} as you like, but none reaches
   * it.
   */
  NOT_ATTAINED,
  /**
   * Neither a solution nor a refutation was found, in the time allowed or by the methods at hand.
   */
  UNKNOWN
}
