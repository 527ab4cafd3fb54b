package dev.trestle.search.routing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Which stops are near one another, and what a short detour costs. A model has no coordinates, so
 * both are read from the costs of the arcs, or else from the transits or the budgets.
 */
final class Proximity {
  /** A short detour is one to the neighbour of this rank, in place of the nearest. */
  private static final int DETOUR_RANK = 10;

  /** A ruin never needs more neighbours of its seed. */
  private static final int NEIGHBOURS = 100;

  /** By stop: customers, the nearest first. A customer is the first of its own. */
  final int[][] neighbours;

  /** By stop: how far it is from the nearest depot. */
  final double[] remoteness;

  /** The unit of temperatures and penalties. It is positive. */
  final double detourCost;

  /** Whether the cost of an arc depends on its head. */
  final boolean hasArcCosts;

  private final Stops stops;
  private final int[] customers;

  /** The problem must be complete, but for its proximity and the costs of forbidden arcs. */
  Proximity(RoutingProblem problem) {
    stops = problem.stops;
    customers = problem.customers;
    double unit = detour(problem.cost);
    hasArcCosts = unit > 0;
    List<double[][]> measures = new ArrayList<>();
    measures.add(problem.cost);
    for (Dimension dimension : problem.dimensions) {
      unit += detour(dimension.transit) * dimension.totalWeight() / problem.depots.length;
      measures.add(dimension.totalWeight() > 0 ? 1 : measures.size(), dimension.transit);
    }
    problem.budgets.forEach(budget -> measures.add(budget.use()));
    unit = unit > 0 ? unit : meanPrize(problem.cost);
    detourCost = unit > 0 ? unit : 1;
    double[][] measure =
        measures.stream().filter(this::isDistance).findFirst().orElse(problem.cost);
    double[] least = new double[stops.size()];
    Arrays.setAll(least, tail -> Arrays.stream(toCustomers(measure, tail)).min().orElse(0));
    neighbours = new int[stops.size()][];
    remoteness = new double[stops.size()];
    for (int stop = 0; stop < stops.size(); stop++) {
      int from = stop;
      double[] distances = new double[stops.size()];
      Arrays.setAll(
          distances,
          to -> Math.min(above(measure, from, to, least), above(measure, to, from, least)));
      remoteness[stop] =
          Arrays.stream(problem.depots).mapToDouble(k -> distances[k]).min().orElse(0);
      distances[stop] = Double.NEGATIVE_INFINITY;
      neighbours[stop] =
          Arrays.stream(customers)
              .boxed()
              .sorted(Comparator.comparingDouble(to -> distances[to]))
              .limit(NEIGHBOURS)
              .mapToInt(to -> to)
              .toArray();
    }
  }

  private boolean isKnown(double[][] measure, int tail, int head) {
    return tail != head
        && stops.allows(tail, head)
        && measure[tail][head] > -Dimension.UNLIMITED / 100;
  }

  /** Prizes and service times shift all arcs of a tail alike, so the least one is taken off. */
  private double above(double[][] measure, int tail, int head, double[] least) {
    return isKnown(measure, tail, head) ? measure[tail][head] - least[tail] : Dimension.UNLIMITED;
  }

  private double[] toCustomers(double[][] measure, int tail) {
    return Arrays.stream(customers)
        .filter(head -> isKnown(measure, tail, head))
        .mapToDouble(head -> measure[tail][head])
        .toArray();
  }

  /** Whether a measure depends on both ends of an arc, as a distance does and a demand does not. */
  private boolean isDistance(double[][] measure) {
    for (int k = 3; k < customers.length; k++) {
      int a = customers[k - 3];
      int b = customers[k - 2];
      int c = customers[k - 1];
      int d = customers[k];
      boolean areKnown =
          isKnown(measure, a, c)
              && isKnown(measure, a, d)
              && isKnown(measure, b, c)
              && isKnown(measure, b, d);
      if (areKnown && measure[a][c] - measure[a][d] != measure[b][c] - measure[b][d]) {
        return true;
      }
    }
    return false;
  }

  /** The mean of what a short detour adds to a measure. */
  double detour(double[][] measure) {
    double sum = 0;
    for (int tail : customers) {
      double[] arcs = toCustomers(measure, tail);
      Arrays.sort(arcs);
      sum += arcs.length == 0 ? 0 : arcs[Math.min(DETOUR_RANK, arcs.length - 1)] - arcs[0];
    }
    return sum / Math.max(1, customers.length);
  }

  /** The mean size of a measure on the least arc of each customer. */
  double meanPrize(double[][] measure) {
    return Arrays.stream(customers)
        .mapToDouble(tail -> Math.abs(Arrays.stream(toCustomers(measure, tail)).min().orElse(0)))
        .average()
        .orElse(0);
  }
}
