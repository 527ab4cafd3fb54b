package dev.trestle.search.local;

/**
 * The tuning values of local search. Those of the moves were compared in short runs on rosters,
 * facility location and weighted constraint problems. The others are first guesses that did well
 * there.
 *
 * @param sample how many single moves the weighting search compares. More give better and fewer
 *     steps
 * @param chains how many compound moves it tries at a local minimum before it raises weights
 * @param tenure for at most how many steps it leaves a variable that it has moved
 * @param chainLength the most moves in a compound move
 * @param chainSample how many moves are compared for each link after the first
 * @param patientChains the part of the compound moves that go on even while they gain nothing
 * @param objectiveStep what a typical change of cost weighs at first, against a typical violation.
 *     The weighting search adds as much at each feasible local minimum
 * @param relief how quickly the objective gives way, for each violated constraint, once a walk has
 *     long been infeasible
 * @param cooling by what factor the temperature falls in a round of annealing
 * @param weightGrowth how quickly annealing raises the weight of a violated constraint
 * @param roundGrowth how much longer each round is than the one before
 */
record LocalSearchOptions(
    int sample,
    int chains,
    int tenure,
    int chainLength,
    int chainSample,
    double patientChains,
    double objectiveStep,
    double relief,
    double cooling,
    double weightGrowth,
    double roundGrowth) {

  static final LocalSearchOptions DEFAULT =
      new LocalSearchOptions(24, 6, 4, 6, 6, 0.25, 0.1, 0.003, 30, 0.05, 1.2);
}
