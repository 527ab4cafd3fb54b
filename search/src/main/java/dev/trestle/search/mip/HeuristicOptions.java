package dev.trestle.search.mip;

/**
 * Tuning values for the primal heuristics that use the LP. The first group says how much work they
 * get together, the second how often each has a turn, and the third what each does with it.
 *
 * <p>A default that names no source was tuned by trial on MIPLIB 3 and on mixed models.
 *
 * @param firstAttempts so many run before the tree starts, whatever they cost. More finds a good
 *     solution earlier, and delays easy proofs.
 * @param leastBudget the budget of a turn is at least this. More lets neighbourhoods be searched
 *     further.
 * @param budgetPart beyond that, it is this part of all the work on the relaxation so far.
 * @param freshShare their work for each unit of other work, right after a success. More favours
 *     solutions over the bound, as do the next three.
 * @param decay each failure in a row multiplies that share by this.
 * @param staleShare the share never falls below this.
 * @param stalledShare nor below this while the tree does not move the bound.
 * @param successCost the part of its work that a successful turn is charged. More ends a run of
 *     successes sooner.
 * @param diveTurns how often diving has a turn, relative to the others. More runs it more often,
 *     and so for the next five.
 * @param rinsTurns the same for RINS.
 * @param rensTurns the same for RENS.
 * @param pumpTurns the same for the feasibility pump, while there is no solution.
 * @param nearBoundTurns the same for the search near the bound of an integer objective.
 * @param boxTurns the same for the box search, where integers lack bounds.
 * @param diveConflicts a dive that is to improve a solution ends after so many conflicts. More
 *     backtracks further.
 * @param firstDiveConflicts while there is no solution, each dive may have so many more than the
 *     last.
 * @param neighbourhoodConflicts the search of a neighbourhood ends after so many conflicts. More
 *     exhausts larger ones.
 * @param maxReleased RINS and RENS leave at most this part of their fixings out. More lets their
 *     neighbourhoods grow larger.
 * @param pumpRounds the most rounds of one run of the pump. More may reach a whole point, at one LP
 *     each.
 * @param pumpFading each round multiplies the weight of the true objective by this. More gives
 *     better solutions, later.
 */
record HeuristicOptions(
    int firstAttempts,
    long leastBudget,
    double budgetPart,
    double freshShare,
    double decay,
    double staleShare,
    double stalledShare,
    double successCost,
    double diveTurns,
    double rinsTurns,
    double rensTurns,
    double pumpTurns,
    double nearBoundTurns,
    double boxTurns,
    int diveConflicts,
    long firstDiveConflicts,
    int neighbourhoodConflicts,
    double maxReleased,
    int pumpRounds,
    double pumpFading) {
  static final HeuristicOptions DEFAULT =
      new HeuristicOptions(
          /* firstAttempts= */ 3,
          /* leastBudget= */ 60_000,
          /* budgetPart= */ 0.125,
          /* freshShare= */ 0.2,
          /* decay= */ 0.7,
          /* staleShare= */ 0.04,
          /* stalledShare= */ 0.7,
          /* successCost= */ 0.3,
          /* diveTurns= */ 1,
          /* rinsTurns= */ 1.5,
          /* rensTurns= */ 0.5,
          /* pumpTurns= */ 1,
          /* nearBoundTurns= */ 1,
          /* boxTurns= */ 2,
          /* diveConflicts= */ 5,
          /* firstDiveConflicts= */ 40,
          /* neighbourhoodConflicts= */ 150,
          /* maxReleased= */ 0.6,
          /* pumpRounds= */ 60,
          /* pumpFading= */ 0.8);
}
