package dev.trestle.search.routing;

/**
 * The tuning values of the search. "SISR" marks the defaults of Christiaens and Vanden Berghe
 * (2020).
 *
 * @param meanRemoved how many stops a ruin removes on average; more makes larger and slower steps
 *     (SISR)
 * @param longestString the most stops that are removed in a row (SISR)
 * @param splitRate how often a string keeps some stops in its middle (SISR)
 * @param blinkRate how often insertion overlooks a position; more makes it less greedy (SISR)
 * @param firstTemperature where annealing starts, as a part of the cost of a short detour. SISR's
 *     100 is about one such detour on its instances.
 * @param lastTemperature where annealing ends, in the same unit. It is twice that of SISR, whose
 *     runs are far longer.
 * @param firstRun the steps of the first run of annealing, for each stop. It is short, to have a
 *     fair solution at once.
 * @param growth how much longer each run is than the one before. Less wastes less of the run that
 *     the time limit cuts off, and more gives longer runs.
 * @param feasibleRate how often the plan should keep a constraint. Its penalty is raised or lowered
 *     toward that, as in Vidal (2022).
 */
record RoutingOptions(
    double meanRemoved,
    int longestString,
    double splitRate,
    double blinkRate,
    double firstTemperature,
    double lastTemperature,
    int firstRun,
    double growth,
    double feasibleRate) {
  static final RoutingOptions DEFAULT =
      new RoutingOptions(10, 10, 0.5, 0.01, 1, 0.02, 20, 1.5, 0.4);
}
