package dev.trestle.search.routing;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The price of each unit by which a plan breaks a constraint: first the dimensions, and then the
 * budgets. A price rises while its constraint is mostly broken, and falls while it mostly holds
 * (Vidal, 2022). So the search can start from any plan, and can cross infeasible ones.
 */
final class Penalties {
  /** The steps between two adjustments. */
  private static final int PERIOD = 50;

  private static final double RISE = 1.25;
  private static final double FALL = 0.85;

  // As multiples of the natural price, at which a short detour is as dear in violation as in cost.
  private static final double FIRST = 30;
  private static final double LEAST = 0.01;
  private static final double GREATEST = 1e4;

  /** After so many periods at the greatest price, the search is stuck, and the price is dropped. */
  private static final int PATIENCE = 20;

  final double[] prices;
  private final double[] natural;
  private final int[] kept;
  private final int[] stuck;
  private final double feasibleRate;
  private int steps;

  Penalties(RoutingProblem problem, RoutingOptions options) {
    feasibleRate = options.feasibleRate();
    Proximity proximity = problem.proximity;
    natural =
        Stream.concat(
                problem.dimensions.stream().map(dimension -> dimension.transit),
                problem.budgets.stream().map(Budget::use))
            .mapToDouble(measure -> proximity.detour(measure) + proximity.meanPrize(measure))
            .map(step -> proximity.detourCost / (step > 0 ? step : 1))
            .toArray();
    prices = Arrays.stream(natural).map(price -> FIRST * price).toArray();
    kept = new int[prices.length];
    stuck = new int[prices.length];
  }

  /** Takes note of the plan after a step. */
  void record(Plan plan) {
    for (int k = 0; k < prices.length; k++) {
      kept[k] += plan.violation(k) > 0 ? 0 : 1;
    }
    if (++steps % PERIOD != 0) {
      return;
    }
    for (int k = 0; k < prices.length; k++) {
      double price = prices[k] * (kept[k] < feasibleRate * PERIOD ? RISE : FALL);
      stuck[k] = price > GREATEST * natural[k] ? stuck[k] + 1 : 0;
      prices[k] =
          stuck[k] > PATIENCE
              ? LEAST * natural[k]
              : Math.max(LEAST * natural[k], Math.min(price, GREATEST * natural[k]));
      kept[k] = 0;
    }
  }
}
