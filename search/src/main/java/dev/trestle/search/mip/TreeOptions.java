package dev.trestle.search.mip;

/**
 * Tuning values for the branch-and-bound tree. None bears on whether a result is right.
 *
 * <p>The defaults were tuned by trial on MIPLIB 3.
 *
 * @param turnWork the least work of one turn of the tree. More runs heuristics and other searches
 *     less often.
 * @param plungeGap a plunge goes on while its bound has used no more than this part of the gap.
 *     More is nearer to depth-first search.
 * @param nodesPerPlunge after so many nodes a plunge no longer backtracks to siblings. More saves
 *     restoring bases.
 * @param cutShare cuts below the root get this part of the work, times the part of the gap that
 *     cuts closed at the root. More gives fewer, slower nodes.
 * @param shortClauseRatio a learned clause counts as short if it has fewer literals than this part
 *     of the decisions. More explains more prunes.
 * @param minShortClauseRate the LP explains its prunes while this part of their recent clauses are
 *     short. More explains fewer.
 * @param nodesPerTrial otherwise it explains at one node in so many, to notice a change. More
 *     notices later.
 * @param restartPart once the root has fixed this part of the integers, there are more cuts and a
 *     new tree. More restarts less often.
 * @param maxRestartProgress a tree that has come this far, from 0 to 1, is kept all the same. More
 *     throws more work away.
 * @param judgingWork after this much work on the tree, the cuts are judged, and a bound that has
 *     not moved counts as stalled. More judges later, against a better solution.
 * @param suspiciousDepth past this depth, a split of an unbounded integer is a sign that the tree
 *     may never end.
 * @param maxSuspicious after so many such splits the search gives up. More decides more such
 *     models, and takes longer to give up on the others.
 */
record TreeOptions(
    long turnWork,
    double plungeGap,
    int nodesPerPlunge,
    double cutShare,
    double shortClauseRatio,
    double minShortClauseRate,
    int nodesPerTrial,
    double restartPart,
    double maxRestartProgress,
    long judgingWork,
    int suspiciousDepth,
    int maxSuspicious) {
  static final TreeOptions DEFAULT =
      new TreeOptions(
          /* turnWork= */ 60_000,
          /* plungeGap= */ 0.3,
          /* nodesPerPlunge= */ 200,
          /* cutShare= */ 0.15,
          /* shortClauseRatio= */ 0.8,
          /* minShortClauseRate= */ 0.3,
          /* nodesPerTrial= */ 32,
          /* restartPart= */ 0.15,
          /* maxRestartProgress= */ 0.2,
          /* judgingWork= */ 2_000_000,
          /* suspiciousDepth= */ 100,
          /* maxSuspicious= */ 5000);
}
