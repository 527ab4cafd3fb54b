package dev.trestle.search.routing;

import dev.trestle.model.constraint.Circuit;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.GlobalDefinition;
import dev.trestle.model.constraint.Routes;
import dev.trestle.model.constraint.Subcircuit;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A vehicle routing problem as one circuit. The depots cut it into routes: they keep their order,
 * and every dimension is reset at each. The other stops are customers.
 */
final class RoutingProblem {
  /** With fewer stops there is nothing to search. */
  private static final int MIN_STOPS = 4;

  /** The matrices of more stops would take too much memory. */
  private static final int MAX_STOPS = 3000;

  /** A forbidden arc costs this many times as much as a whole circuit can. */
  private static final double FORBIDDEN_FACTOR = 1e3;

  final Stops stops;
  final int size;

  /** By tail and head. Leaving a stop out costs nothing, and a forbidden arc costs very much. */
  final double[][] cost;

  /** The same by head and tail. */
  final double[][] costInto;

  final List<Dimension> dimensions;
  final List<Budget> budgets;
  final Proximity proximity;

  /** In the order in which the circuit meets them. */
  final int[] depots;

  final int[] customers;
  final boolean[] isDepot;

  private RoutingProblem(Problem problem, Stops stops, List<Argument[][]> fleets) {
    this.stops = stops;
    size = stops.size();
    ArcTerms terms = new ArcTerms(problem, stops);
    Precedences precedences = new Precedences(problem, stops, terms);
    CostReader costs = new CostReader(problem, stops, terms, precedences);
    dimensions = new ArrayList<>(new DimensionReader(stops, precedences, costs).read());
    for (Argument[][] fleet : fleets) {
      dimensions.add(0, load(fleet[1], fleet[2]));
    }
    budgets = costs.budgets();
    cost = costs.arcCosts();
    for (int tail = 0; tail < size; tail++) {
      costs.countFromLoop(cost[tail], tail);
    }
    int[] declared = declaredDepots();
    depots = declared.length > 0 ? declared : inOrder(impliedDepots());
    isDepot = new boolean[size];
    for (int depot : depots) {
      isDepot[depot] = true;
      dimensions.forEach(dimension -> dimension.reset(depot));
    }
    customers = IntStream.range(0, size).filter(stop -> !isDepot[stop]).toArray();
    proximity = new Proximity(this);
    costInto = new double[size][size];
    priceForbiddenArcs();
  }

  /** Whether a global constraint makes tours of successors. */
  static boolean isTour(Global global) {
    GlobalDefinition kind = global.definition();
    return kind instanceof Circuit || kind instanceof Subcircuit || kind instanceof Routes;
  }

  /**
   * The routing problem around some {@linkplain #isTour tours} that have the same successors, or
   * null if they make none. The first gives the stops, and others may add loads.
   */
  static @Nullable RoutingProblem around(Problem problem, List<Global> tours) {
    GlobalDefinition kind = tours.get(0).definition();
    Argument[][] operands = Argument.rowsOf(tours.get(0));
    if (operands[0].length > MAX_STOPS) {
      return null;
    }
    int vehicles = kind instanceof Routes ? operands[2].length : 0;
    boolean mayLeaveOut =
        kind instanceof Subcircuit || (kind instanceof Routes routes && routes.isOptional());
    Stops stops = new Stops(problem.variables(), operands[0], vehicles, mayLeaveOut);
    if (stops.size() < MIN_STOPS) {
      return null;
    }
    List<Argument[][]> fleets =
        tours.stream().map(Argument::rowsOf).filter(rows -> hasKnownLoads(rows, vehicles)).toList();
    RoutingProblem routing = new RoutingProblem(problem, stops, fleets);
    return routing.customers.length > 0 ? routing : null;
  }

  private static boolean hasKnownLoads(Argument[][] rows, int vehicles) {
    return rows.length > 1
        && rows[2].length == vehicles
        && Arrays.stream(rows).skip(1).flatMap(Arrays::stream).allMatch(Argument::isConstant);
  }

  boolean isOptional(int stop) {
    return stops.allows(stop, stop);
  }

  /** How much of a model it has recognised, to choose among several circuits. */
  int features() {
    return dimensions.size() + budgets.size() + (proximity.hasArcCosts ? 1 : 0);
  }

  /** The load of a {@code routes} constraint, less the capacity of the vehicle that carries it. */
  private Dimension load(Argument[] demands, Argument[] capacities) {
    Dimension load = new Dimension(size);
    double[] arriving = new double[size];
    double[] leaving = new double[size];
    Arrays.fill(load.carry, 1);
    Arrays.fill(load.low, -(double) Arrays.stream(capacities).mapToLong(Argument::offset).sum());
    for (int stop = 0; stop < size; stop++) {
      for (int node : stops.path(stop)) {
        if (node < capacities.length) {
          load.carry[stop] = 0;
          leaving[stop] = (double) -capacities[node].offset();
        }
        (load.carry[stop] > 0 ? arriving : leaving)[stop] += (double) demands[node].offset();
      }
    }
    for (int tail = 0; tail < size; tail++) {
      double carried = leaving[tail];
      Arrays.setAll(load.transit[tail], head -> carried + arriving[head]);
    }
    return load;
  }

  private int[] declaredDepots() {
    int[] byVehicle = new int[stops.vehicles()];
    Arrays.fill(byVehicle, -1);
    for (int stop = 0; stop < size; stop++) {
      int first = Arrays.stream(stops.path(stop)).min().orElseThrow();
      if (first < byVehicle.length) {
        byVehicle[first] = stop;
      }
    }
    return Arrays.stream(byVehicle).filter(stop -> stop >= 0).toArray();
  }

  /**
   * The stops that reset every dimension and have arcs to and from most of the others. A customer
   * with a fixed time resets that too, but each other stop can only be on one side of it. If there
   * is no such stop, the one that is most like a depot anchors the only route.
   */
  private int[] impliedDepots() {
    int[] carriers = IntStream.range(0, size).filter(stop -> carried(stop) > 0).toArray();
    long[] reach = new long[size];
    Arrays.setAll(
        reach,
        stop ->
            Arrays.stream(carriers)
                .filter(other -> stops.allows(stop, other) && stops.allows(other, stop))
                .count());
    int[] found =
        IntStream.range(0, size)
            .filter(stop -> carried(stop) == 0 && 2 * reach[stop] > carriers.length)
            .toArray();
    Comparator<Integer> likeness =
        Comparator.<Integer>comparingDouble(this::carried)
            .thenComparing(this::isOptional)
            .thenComparingLong(stop -> -reach[stop])
            .thenComparingDouble(stop -> Arrays.stream(cost[stop]).sum());
    return found.length > 0
        ? found
        : new int[] {IntStream.range(0, size).boxed().min(likeness).orElseThrow()};
  }

  private double carried(int stop) {
    return dimensions.stream().mapToDouble(dimension -> dimension.carry[stop]).sum();
  }

  /** Orders depots so that, where it can be, an empty route is allowed between neighbours. */
  private int[] inOrder(int[] found) {
    for (int k = 1; k < found.length; k++) {
      int chosen = k;
      while (chosen < found.length && !stops.allows(found[k - 1], found[chosen])) {
        chosen++;
      }
      if (chosen < found.length) {
        int depot = found[chosen];
        found[chosen] = found[k];
        found[k] = depot;
      }
    }
    return found;
  }

  private void priceForbiddenArcs() {
    double dearest = proximity.detourCost;
    for (int tail = 0; tail < size; tail++) {
      for (int head = 0; head < size; head++) {
        dearest = Math.max(dearest, stops.allows(tail, head) ? Math.abs(cost[tail][head]) : 0);
      }
    }
    for (int tail = 0; tail < size; tail++) {
      for (int head = 0; head < size; head++) {
        if (!stops.allows(tail, head)) {
          cost[tail][head] = FORBIDDEN_FACTOR * size * dearest;
        }
        costInto[head][tail] = cost[tail][head];
      }
    }
  }
}
