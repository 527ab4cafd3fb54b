package dev.trestle.search.lns;

/**
 * The tuning of {@link AdaptiveLns}. The defaults were found by trial on mixed models and on the
 * MiniZinc Challenge, unless a source is given.
 *
 * @param budget the work of one subproblem at first; with more, neighbourhoods are larger and fewer
 * @param greatestBudget how far that grows while nothing is found
 * @param firstFree how many decisions the first neighbourhood of each kind frees
 * @param memory the work over which a kind's reward is averaged; with more, the bandit adapts more
 *     slowly
 * @param exploration the share of a kind without reward, where the best has 1
 * @param leastShare what LNS keeps of its share after long failure; more of it slows proofs
 * @param patience the fruitless work that halves its share
 */
record LnsOptions(
    long budget,
    long greatestBudget,
    int firstFree,
    double memory,
    double exploration,
    double leastShare,
    double patience) {
  static final LnsOptions DEFAULT = new LnsOptions(100_000, 3_000_000, 40, 1.5e6, 0.1, 0.05, 8e6);
}
