package dev.trestle.search.mip;

/**
 * Tuning values for reliability branching.
 *
 * <p>A default that names no source was tuned by trial on MIPLIB 3.
 *
 * @param reliability pseudocosts are trusted after so many observations on each side. More does
 *     more strong branching. Achterberg, Koch and Martin (2005) try 1, 4 and 8.
 * @param lookahead strong branching stops after so many candidates in a row bring nothing better.
 *     More tries more.
 * @param maxCandidates the most candidates at one node. More gives smaller trees and slower nodes.
 * @param pivotsPerProbe the most pivots for one side of a candidate. More gives truer gains.
 * @param freePivots strong branching may always take so many pivots in all.
 * @param pivotShare beyond those, it may take this part of all pivots. More gives smaller trees and
 *     slower nodes.
 * @param maxFruitless after so many probes in a row without a gain, only one node in so many
 *     probes. More persists longer on degenerate LPs.
 * @param conflictWeight the weight of how often a branch has failed, where its gain has 1. More is
 *     nearer to CDCL's choice.
 * @param inferenceWeight the same for how much a branch has propagated.
 */
record BranchingOptions(
    int reliability,
    int lookahead,
    int maxCandidates,
    int pivotsPerProbe,
    long freePivots,
    double pivotShare,
    int maxFruitless,
    double conflictWeight,
    double inferenceWeight) {
  static final BranchingOptions DEFAULT =
      new BranchingOptions(
          /* reliability= */ 4,
          /* lookahead= */ 6,
          /* maxCandidates= */ 40,
          /* pivotsPerProbe= */ 40,
          /* freePivots= */ 5000,
          /* pivotShare= */ 0.35,
          /* maxFruitless= */ 20,
          /* conflictWeight= */ 0.03,
          /* inferenceWeight= */ 0.003);
}
