package dev.trestle.fd.learning;

/**
 * The tuning values of conflict analysis, the clause database and linear propagation. They affect
 * speed, and never which answers are right. Where no source is named, the default was tuned by
 * trial.
 *
 * @param activityDecay the factor by which VSIDS scores fade at each conflict. Raising it makes
 *     older conflicts count for longer. The default is MiniSat's.
 * @param glueLbd learned clauses with at most this LBD stay while there is room. Raising it keeps
 *     more clauses, and slows propagation. The default is CaDiCaL's first tier.
 * @param tierTwoLbd learned clauses with at most this LBD stay while they are in use. Raising it
 *     keeps more clauses. The default is CaDiCaL's second tier.
 * @param firstReduction the clauses learned before the database is first reduced. Raising it keeps
 *     more clauses early on.
 * @param reductionGrowth how much longer each interval between reductions is than the last. Raising
 *     it lets the database grow faster.
 * @param longestReduction the longest interval between reductions. Raising it allows a larger
 *     database in long runs.
 * @param maxClauseWords the size of the learned clauses, in {@code int}s, at which even the best
 *     may be deleted. Raising it costs memory. The default is a budget of 32 MB.
 * @param minimizationDepth how many reasons deep clause minimisation looks. Raising it gives
 *     shorter clauses at more cost for each conflict.
 * @param costlyReasonWork the work above which minimisation counts a reason as costly. Raising it
 *     lets minimisation explain longer sums.
 * @param maxCostlyReasons the costly reasons after which the minimisation of a clause stops, since
 *     long sums seldom shorten it. Raising it gives shorter clauses at more cost.
 * @param literalsBeforeCollection the least number of new literals between two collections of
 *     unused ones. Raising it costs memory, and saves collections.
 * @param raisesBeforeCycleCheck how often difference constraints raise a view in one round before
 *     they look for a cycle. Raising it finds cycles later, with fewer looks in vain.
 * @param maxNarrowings how often inequalities may narrow a view in one round. Raising it follows
 *     slow convergence further.
 * @param freeCellNarrowings how often they may narrow a real's cell in one round by any amount.
 *     Raising it gives tighter cells at more cost.
 * @param cellGainDivisor after that, a cell is narrowed only by at least its span divided by this.
 *     Raising it accepts smaller gains.
 */
record CdclOptions(
    double activityDecay,
    int glueLbd,
    int tierTwoLbd,
    int firstReduction,
    int reductionGrowth,
    int longestReduction,
    int maxClauseWords,
    int minimizationDepth,
    int costlyReasonWork,
    int maxCostlyReasons,
    int literalsBeforeCollection,
    int raisesBeforeCycleCheck,
    int maxNarrowings,
    int freeCellNarrowings,
    int cellGainDivisor) {
  static final CdclOptions OPTIONS =
      new CdclOptions(
          /* activityDecay= */ 0.95,
          /* glueLbd= */ 2,
          /* tierTwoLbd= */ 6,
          /* firstReduction= */ 4000,
          /* reductionGrowth= */ 400,
          /* longestReduction= */ 30_000,
          /* maxClauseWords= */ 1 << 23,
          /* minimizationDepth= */ 24,
          /* costlyReasonWork= */ 40,
          /* maxCostlyReasons= */ 4,
          /* literalsBeforeCollection= */ 100_000,
          /* raisesBeforeCycleCheck= */ 8,
          /* maxNarrowings= */ 1000,
          /* freeCellNarrowings= */ 3,
          /* cellGainDivisor= */ 8);
}
