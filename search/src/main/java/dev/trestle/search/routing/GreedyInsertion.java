package dev.trestle.search.routing;

import java.util.SplittableRandom;

/**
 * The recreation of SISR: it puts customers, one by one, where they add the least to the cost and
 * the penalties, but overlooks each position with a small chance. An optional customer stays out
 * where that is cheaper.
 */
final class GreedyInsertion {
  /** Empty routes are mostly alike, so no more are tried once a position breaks nothing. */
  private static final int EMPTY_ROUTES = 2;

  /** How often optional customers go in at a loss, since a group may pay where none does alone. */
  private static final double FORCED_RATE = 0.15;

  /** Pricing a position in one dimension takes as long as scanning so many. */
  private static final int STEPS_PER_PRICE = 3;

  private final RoutingProblem problem;
  private final Plan plan;
  private final double[] prices;
  private final double blinkRate;
  private final SplittableRandom random;
  private final double[] keys;

  // The best position so far for the customer that is being inserted.
  private int bestBefore;
  private double bestPrice;
  private boolean isBestHarmless;

  GreedyInsertion(
      RoutingProblem problem,
      Plan plan,
      Penalties penalties,
      RoutingOptions options,
      SplittableRandom random) {
    this.problem = problem;
    this.plan = plan;
    this.random = random;
    prices = penalties.prices;
    blinkRate = options.blinkRate();
    keys = new double[problem.size];
  }

  /** Inserts customers that are on no route. It reorders the array. */
  void recreate(int[] customers) {
    sort(customers);
    boolean isForced = random.nextDouble() < FORCED_RATE;
    for (int stop : customers) {
      insert(stop, !isForced && problem.isOptional(stop));
    }
  }

  /** Orders at random, by distance from the depots, or by the demand or window in a dimension. */
  private void sort(int[] customers) {
    int order = random.nextInt(plan.labels.length == 0 ? 7 : 11);
    int chosen = plan.labels.length == 0 ? 0 : random.nextInt(plan.labels.length);
    for (int k = 0; k < customers.length; k++) {
      int stop = customers[k];
      keys[stop] =
          switch (order) {
            case 0, 1, 2, 3 -> random.nextDouble();
            case 4, 5 -> -problem.proximity.remoteness[stop];
            case 6 -> problem.proximity.remoteness[stop];
            default -> room(problem.dimensions.get(chosen), stop);
          };
      int place = k;
      for (; place > 0 && keys[customers[place - 1]] > keys[stop]; place--) {
        customers[place] = customers[place - 1];
      }
      customers[place] = stop;
    }
  }

  /** How much of a dimension is left to others: little for a large demand or a narrow window. */
  private double room(Dimension dimension, int stop) {
    double least = Math.max(dimension.low[stop], dimension.transit[plan.depots[0]][stop]);
    return dimension.high[stop] - least;
  }

  private void insert(int stop, boolean mayStayOut) {
    bestBefore = -1;
    bestPrice = mayStayOut ? 0 : Double.POSITIVE_INFINITY;
    isBestHarmless = false;
    int routes = plan.depots.length;
    for (int route = 0; route < routes; route++) {
      if (plan.lengths[route] > 0) {
        scan(route, stop);
      }
    }
    int tried = 0;
    int route = random.nextInt(routes);
    for (int k = 0; k < routes && (tried < EMPTY_ROUTES || !isBestHarmless); k++) {
      route = route + 1 == routes ? 0 : route + 1;
      if (plan.lengths[route] == 0) {
        scan(route, stop);
        tried++;
      }
    }
    plan.steps += routes;
    if (bestBefore >= 0) {
      plan.insertAfter(bestBefore, stop);
    }
  }

  private void scan(int route, int stop) {
    Labels[] labels = plan.labels;
    // What the violations cost now. The cost of the arcs less this is a lower bound on a price.
    double paid = 0;
    for (int k = 0; k < prices.length; k++) {
      paid += prices[k] * (k < labels.length ? labels[k].violation(route) : plan.violation(k));
    }
    double[] into = problem.costInto[stop];
    double[] from = problem.cost[stop];
    int[] next = plan.next;
    double[] legs = plan.legs;
    int before = plan.depots[route];
    for (int left = plan.lengths[route]; left >= 0; left--) {
      int after = next[before];
      double least = into[before] + from[after] - legs[before] - paid;
      if (least < bestPrice) {
        consider(route, before, stop, least);
      }
      before = after;
    }
    plan.steps += plan.lengths[route] + 2L + prices.length;
  }

  private void consider(int route, int before, int stop, double least) {
    Labels[] labels = plan.labels;
    int after = plan.next[before];
    double price = least;
    for (int k = 0; k < prices.length && price < bestPrice; k++) {
      plan.steps += STEPS_PER_PRICE;
      price +=
          k < labels.length
              ? labels[k].priceOfInsertion(route, before, stop, after, prices[k])
              : prices[k] * excess(k - labels.length, before, stop, after);
    }
    boolean isOnlyChoice = bestPrice == Double.POSITIVE_INFINITY;
    if (price < bestPrice && (isOnlyChoice || random.nextDouble() >= blinkRate)) {
      bestPrice = price;
      bestBefore = before;
      isBestHarmless =
          price == least && problem.stops.allows(before, stop) && problem.stops.allows(stop, after);
    }
  }

  private double excess(int number, int before, int stop, int after) {
    Budget budget = problem.budgets.get(number);
    double[][] use = budget.use();
    double added = use[before][stop] + use[stop][after] - use[before][after];
    return Math.max(0, plan.used[number] + added - budget.limit());
  }
}
