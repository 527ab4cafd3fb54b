package dev.trestle.fd.search;

/**
 * The tuning values of {@link FreeSearch}, all tuned by trial. They affect speed and the order of
 * solutions, and never which solutions there are.
 *
 * @param firstRunConflicts the conflicts before the first restart. Raising it makes restarts rarer.
 * @param runGrowth the factor by which each run is longer than the last. Raising it leads to fewer
 *     restarts and nogoods.
 * @param largestEnumeratedDomain a larger domain is bisected, since excluding one value would prune
 *     little. Raising it tries single values more often.
 * @param weightGrowth how much more each conflict counts than the one before. Raising it forgets
 *     old conflicts sooner.
 * @param firstWeightPerConstraint a variable's weight at the start, for each of its constraints,
 *     where a conflict adds 1. Raising it trusts the degree for longer.
 * @param maxScannedVariables how many variables a choice looks at: those that ranked best at the
 *     last restart. Raising it gives better choices in huge models, at more cost for each node.
 */
record FreeSearchOptions(
    double firstRunConflicts,
    double runGrowth,
    int largestEnumeratedDomain,
    double weightGrowth,
    double firstWeightPerConstraint,
    int maxScannedVariables) {
  static final FreeSearchOptions OPTIONS =
      new FreeSearchOptions(
          /* firstRunConflicts= */ 100,
          /* runGrowth= */ 1.25,
          /* largestEnumeratedDomain= */ 32,
          /* weightGrowth= */ 1.002,
          /* firstWeightPerConstraint= */ 0.01,
          /* maxScannedVariables= */ 2048);
}
