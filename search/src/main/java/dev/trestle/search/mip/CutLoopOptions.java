package dev.trestle.search.mip;

/**
 * Tuning values for the rounds of cuts at the root, and for the cuts that probing gives. None bears
 * on whether a cut is valid.
 *
 * <p>A default that names no source was tuned by trial on MIPLIB 3.
 *
 * @param maxRounds the most rounds at the root. More can raise the bound further before the tree
 *     starts.
 * @param roundsAfterRestart the most further rounds once the root has fixed many integers. More
 *     delays the new tree.
 * @param maxStalls the rounds end after so many in a row have stalled. More is more patient.
 * @param minProgress a round stalls if it gains less than this part of what all rounds have gained,
 *     plus {@code minGapProgress} of the gap. More ends the rounds sooner.
 * @param minGapProgress see {@code minProgress}.
 * @param minPlaneProgress non-linear terms get more planes while the bound rises by this part of
 *     itself. More ends that sooner.
 * @param maxAge a row leaves the LP after it has been slack for so many rounds. More keeps the LP
 *     larger.
 * @param minGapClosed cuts that double the size of the LP are dropped unless they close this part
 *     of the gap. More drops them more often.
 * @param smallGap stands in for the gap, as a part of the objective, while the best solution is
 *     poor or missing. More makes the gains of cuts look smaller.
 * @param separatorWork the budget of one separator in one round, plus {@code separatorWorkPerEntry}
 *     for each non-zero of the LP. More lets it finish on larger LPs. Both were chosen to stop only
 *     a separator that runs away, and were not tuned.
 * @param separatorWorkPerEntry see {@code separatorWork}.
 * @param probingWork the budget for probing fractional 0/1 columns in one round. More finds clique
 *     and implied-bound cuts in earlier rounds.
 * @param maxCliques the most clique cuts in one round. More gives selection more to choose from.
 * @param minCliqueViolation by how much the values in a clique must exceed 1. More gives fewer,
 *     deeper cuts.
 */
public record CutLoopOptions(
    int maxRounds,
    int roundsAfterRestart,
    int maxStalls,
    double minProgress,
    double minGapProgress,
    double minPlaneProgress,
    int maxAge,
    double minGapClosed,
    double smallGap,
    long separatorWork,
    long separatorWorkPerEntry,
    long probingWork,
    int maxCliques,
    double minCliqueViolation) {
  public static final CutLoopOptions DEFAULT =
      new CutLoopOptions(
          /* maxRounds= */ 100,
          /* roundsAfterRestart= */ 20,
          /* maxStalls= */ 3,
          /* minProgress= */ 0.004,
          /* minGapProgress= */ 0.01,
          /* minPlaneProgress= */ 1e-5,
          /* maxAge= */ 3,
          /* minGapClosed= */ 0.15,
          /* smallGap= */ 0.03,
          /* separatorWork= */ 1_000_000,
          /* separatorWorkPerEntry= */ 200,
          /* probingWork= */ 150_000,
          /* maxCliques= */ 100,
          /* minCliqueViolation= */ 0.02);
}
