package dev.trestle.search.minlp;

/**
 * Tuning values for non-linear terms in the search. None bears on whether a result is right.
 *
 * <p>The defaults were tuned by trial on small non-linear models.
 *
 * @param minNarrowing propagation moves a bound only if that takes this part off the range. More
 *     propagates less; at zero, two terms could narrow each other one cell at a time.
 * @param localPlaneGain a plane that holds only at this node must be this many times deeper than
 *     one that holds everywhere. More gives shorter reasons and weaker bounds.
 * @param splitYield the part of what its errors are worth that one spatial split is expected to
 *     win. More prefers reals to integers for branching.
 * @param minUnpricedError an error on which the duals put no price leads to a split from this part
 *     of its term's range on. More leaves more to the leaf.
 * @param minSplitPart each side of a split keeps at least this part of the range. More splits
 *     nearer to the middle, and further from the LP's point.
 * @param leafPlaneRounds how often the LP of a leaf is solved again with more planes. More rejects
 *     more leaves without a split.
 * @param corePatience the binding rows of a leaf are tried alone for as long as they refute one
 *     leaf in so many. More tries them for longer.
 * @param maxLocalSearchWait the most leaves between two local searches, after many have failed.
 *     More wastes less on them.
 * @param maxBoxes the most boxes that global minimisation spends on a leaf before it leaves the
 *     rest open. More may close more leaves.
 * @param maxCoreBoxes the same for a try of the binding rows alone. More gives more short reasons.
 */
record SpatialOptions(
    double minNarrowing,
    double localPlaneGain,
    double splitYield,
    double minUnpricedError,
    double minSplitPart,
    int leafPlaneRounds,
    int corePatience,
    int maxLocalSearchWait,
    long maxBoxes,
    long maxCoreBoxes) {
  static final SpatialOptions DEFAULT =
      new SpatialOptions(
          /* minNarrowing= */ 0.05,
          /* localPlaneGain= */ 1.3,
          /* splitYield= */ 0.3,
          /* minUnpricedError= */ 1e-4,
          /* minSplitPart= */ 0.15,
          /* leafPlaneRounds= */ 8,
          /* corePatience= */ 5,
          /* maxLocalSearchWait= */ 200,
          /* maxBoxes= */ 5000,
          /* maxCoreBoxes= */ 50);
}
