package dev.trestle.search.lcg;

/**
 * Tuning values for the share of the work that branch and cut gets, where CDCL without the LP has
 * 1. Raising any of the first five gives it more.
 *
 * <p>The defaults were tuned by trial on MIPLIB 3, on mixed models and on models of the MiniZinc
 * Challenge.
 *
 * @param least what it always has.
 * @param linear what it always has in an integer model that is nearly all linear rows.
 * @param linearWithReals the same if the model has reals.
 * @param greatest what it earns on top of that by closing the whole gap.
 * @param promise what it has in a model with reals while its heuristics succeed. Each failure in a
 *     row halves that.
 * @param power what it earns goes with this power of the part of the gap that it has closed. More
 *     demands a tighter relaxation.
 * @param promisingPart once there is a solution, it keeps its promise only if it has closed this
 *     part of the gap. More keeps it less often.
 * @param trialWork until its heuristics have run, it has a trial share that halves after this much
 *     work. More lets slow LPs finish their root sooner.
 * @param manyRows from so many rows on, the share of a linear model fades with the gap that is
 *     left. More keeps it on larger models.
 * @param leastOnLarge the part of that share that never fades.
 */
record LpShareOptions(
    double least,
    double linear,
    double linearWithReals,
    double greatest,
    double promise,
    double power,
    double promisingPart,
    long trialWork,
    int manyRows,
    double leastOnLarge) {
  static final LpShareOptions DEFAULT =
      new LpShareOptions(
          /* least= */ 0.03,
          /* linear= */ 16,
          /* linearWithReals= */ 40,
          /* greatest= */ 12,
          /* promise= */ 8,
          /* power= */ 6,
          /* promisingPart= */ 0.15,
          /* trialWork= */ 1_500_000,
          /* manyRows= */ 4000,
          /* leastOnLarge= */ 0.05);
}
