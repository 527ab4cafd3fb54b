package dev.trestle.search.lp;

/**
 * Tuning values for the LP relaxation at the nodes of the search. None bears on whether a result is
 * right.
 *
 * <p>A default that names no source was tuned by trial on MIPLIB 3 and on mixed models.
 *
 * @param maxNodePivots the most pivots of one solve at a node. More lets hard LPs finish, and makes
 *     such nodes slower.
 * @param lazyRounds how often a node is solved again for lazy rows that its point violates. More
 *     gives tighter bounds and slower nodes.
 * @param planeRounds the same for the planes of non-linear terms.
 * @param minPlaneProgress past {@code lazyRounds}, planes go on while each round closes this part
 *     of the node's gap. More stops them sooner.
 * @param clearImprovement the part of the objective by which a heuristic must beat the best
 *     solution. More avoids more near ties, and misses small improvements, which are then left to
 *     the tree.
 * @param fixingReserve the part of the gap that reduced-cost fixing keeps back to shorten its
 *     reason. More fixes less, and learns shorter clauses.
 * @param maxAddedRows the most violated rows that enter the LP at once. More needs fewer rounds, on
 *     a larger LP.
 * @param maxPermanentRows with more rows than this, and in a model that is not mostly linear, only
 *     equations stay in the LP for good. More keeps larger LPs whole.
 * @param maxPooledCuts past so many cuts, the older half of those outside the LP are forgotten.
 *     More keeps cuts longer, and takes longer to scan.
 * @param solvesPerAgeing below the root, rows are aged once in so many solves. More keeps slack
 *     rows longer.
 * @param maxAge below the root, a row leaves the LP once it has been slack at so many ageings in a
 *     row. More keeps the LP larger.
 * @param maxBigM a guarded row is not linearised if its big-M would be this many times its least
 *     coefficient, and then enters the LP only while its guard holds. More linearises more rows,
 *     with worse numbers.
 * @param maxEncodedValues the largest domain whose values get a column each. More gives a tighter
 *     and larger LP.
 */
public record LpOptions(
    int maxNodePivots,
    int lazyRounds,
    int planeRounds,
    double minPlaneProgress,
    double clearImprovement,
    double fixingReserve,
    int maxAddedRows,
    int maxPermanentRows,
    int maxPooledCuts,
    int solvesPerAgeing,
    int maxAge,
    double maxBigM,
    int maxEncodedValues) {
  public static final LpOptions DEFAULT =
      new LpOptions(
          /* maxNodePivots= */ 3000,
          /* lazyRounds= */ 2,
          /* planeRounds= */ 12,
          /* minPlaneProgress= */ 0.05,
          /* clearImprovement= */ 1e-6,
          /* fixingReserve= */ 0.05,
          /* maxAddedRows= */ 400,
          /* maxPermanentRows= */ 4000,
          /* maxPooledCuts= */ 5000,
          /* solvesPerAgeing= */ 8,
          /* maxAge= */ 6,
          /* maxBigM= */ 1e6,
          /* maxEncodedValues= */ 400);
}
