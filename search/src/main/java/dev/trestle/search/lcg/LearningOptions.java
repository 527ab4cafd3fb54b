package dev.trestle.search.lcg;

/**
 * The tuning of a {@link LearningSearch}. The defaults were found by trial on the MiniZinc
 * Challenge and on MIPLIB 3.
 *
 * @param probing the work spent on failed literals at the root; more fixes more, and starts later
 * @param triesDepthFirst whether a puzzle is first searched without learning
 * @param workPerRow where integers might do without an LP, the work that they first get for each
 *     row that it would have
 * @param headStart where the LP holds the model, the others start after it has done its share of
 *     this work
 * @param workPerBoolean what each Boolean adds to that
 * @param favour how much more work each further thread gives to its own policy
 */
public record LearningOptions(
    long probing,
    boolean triesDepthFirst,
    double workPerRow,
    double headStart,
    double workPerBoolean,
    double favour) {
  public static final LearningOptions DEFAULT =
      new LearningOptions(300_000, true, 100, 100_000, 20, 10);

  /** A neighbourhood has a small budget, so little of it goes into preparation. */
  public static final LearningOptions SUBPROBLEM =
      new LearningOptions(10_000, false, 100, 10_000, 5, 1);
}
