package dev.trestle.search.scheduling;

/**
 * The settings of the searches over orders. The defaults were found by trial, in runs of seconds,
 * on job shops of Taillard and of Storer, Wu and Vaccari, on a project of PSPLIB, and on random
 * strips.
 *
 * @param leastTenure each run of tabu search draws its tenure from this up to three times this. A
 *     short one goes in circles where blocks are long, and a long one passes good schedules by
 * @param tabuStepsPerTask a run ends after so many fruitless steps for each task
 * @param shops the population of tabu search, in which each child costs a whole run
 * @param lists the population of activity lists, in which a child costs three passes
 * @param packingTemperature where annealing starts, as a part of the mean area of a piece; more
 *     lets it leave deeper local optima, and wastes more of each run
 * @param firstAcceptance the part of the worse moves that annealing of sequences accepts at first;
 *     more forgets more of the plan that a run starts from
 */
record Tuning(
    int leastTenure,
    int tabuStepsPerTask,
    Breeding shops,
    Breeding lists,
    double packingTemperature,
    double firstAcceptance) {
  static final Tuning DEFAULT =
      new Tuning(6, 10, new Breeding(4, 10, 0.3), new Breeding(16, 60, 0.05), 0.05, 0.1);

  /**
   * The settings of a {@link Population}. Raising any makes it converge later, to better plans.
   *
   * @param members how many there are in the first epoch
   * @param generations an epoch has so many children for each member
   * @param spacing the distance that members keep at first, as a part of their mean distance
   */
  record Breeding(int members, int generations, double spacing) {}
}
