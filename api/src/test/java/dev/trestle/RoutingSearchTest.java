package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.SubproblemResult;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.routing.RoutingSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The local search for routes, on the ways in which routes are modelled. Each model has a planted
 * plan, whose arcs are shorter than all others, and the search itself must reach its cost.
 */
class RoutingSearchTest {
  private static final int CUSTOMERS = 40;
  private static final int SHORT = 10;

  private final Model model = new Model();
  private final Random random = new Random(1);
  private int vehicles;
  private int size;
  private long[][] distance = {};
  private long[] demands = {};
  private long[] capacities = {};
  private long[] planned = {};
  private List<IntVar> next = List.of();

  /**
   * The depots come first, all in one place. Each planted route is a polygon, and fills its
   * vehicle.
   */
  private void plant(int fleet) {
    vehicles = fleet;
    size = fleet + CUSTOMERS;
    distance = new long[size][];
    double[] xs = new double[size];
    double[] ys = new double[size];
    demands = random.longs(size, 1, 10).toArray();
    Arrays.fill(demands, 0, fleet, 0);
    capacities = new long[fleet];
    planned = new long[size];
    List<Integer> order = new ArrayList<>(IntStream.range(fleet, size).boxed().toList());
    Collections.shuffle(order, random);
    List<int[]> arcs = new ArrayList<>();
    int corners = CUSTOMERS / fleet + 1;
    for (int k = 0; k < fleet; k++) {
      int at = 0;
      double heading = 2 * Math.PI * k / fleet;
      for (int stop : order.subList(k * CUSTOMERS / fleet, (k + 1) * CUSTOMERS / fleet)) {
        xs[stop] = xs[at] + SHORT * Math.cos(heading);
        ys[stop] = ys[at] + SHORT * Math.sin(heading);
        heading += 2 * Math.PI / corners;
        arcs.add(new int[] {at, stop});
        planned[stop] = planned[at] + SHORT;
        capacities[k] += demands[stop];
        at = stop;
      }
      arcs.add(new int[] {at, 0});
    }
    for (int i = 0; i < size; i++) {
      int a = i;
      distance[a] = new long[size];
      Arrays.setAll(
          distance[a], b -> SHORT + 1 + Math.round(Math.hypot(xs[a] - xs[b], ys[a] - ys[b])));
    }
    arcs.forEach(arc -> distance[arc[0]][arc[1]] = SHORT);
    for (int i = 0; i < size; i++) {
      distance[i] = distance[i < fleet ? 0 : i];
      Arrays.fill(distance[i], 0, fleet, distance[i][0]);
    }
    next = model.intVars("next", size, 0, size - 1);
  }

  private IntVar lookUp(IntExpr position, List<? extends IntExpr> list) {
    IntVar value = model.intVar("entry" + random.nextLong(), -10_000, 10_000);
    model.post(ZeroBased.element(position, list, value));
    return value;
  }

  private IntExpr total(long[][] table) {
    return IntExpr.sum(
        IntStream.range(0, size)
            .mapToObj(i -> lookUp(next.get(i), IntExpr.listOf(table[i])))
            .toList());
  }

  private List<RealVar> windows(double width) {
    return IntStream.range(0, size)
        .mapToObj(
            i ->
                i < vehicles
                    ? model.realVar("time" + i, 0, 5000)
                    : model.realVar(
                        "time" + i,
                        Math.max(0, (double) planned[i] - width),
                        (double) planned[i] + width))
        .toList();
  }

  private double[][] travel() {
    return Arrays.stream(distance)
        .map(row -> Arrays.stream(row).asDoubleStream().toArray())
        .toArray(double[][]::new);
  }

  /** Runs the routing search alone. It takes the successors of a hand-in back to the model. */
  private final class Alone extends LoneContext {
    private List<Constraint> handedIn = List.of();

    Alone(RealExpr objective) {
      super(model, objective);
    }

    @Override
    public SubproblemResult solve(Restriction restriction, long budget) {
      Reduction rest = presolved.then(problem().restrict(restriction, Limits.none()));
      assertFalse(rest.problem().isRefuted());
      List<Witness.Value> values =
          rest.postsolve()
              .apply(
                  Collections.nCopies(
                      rest.problem().variables().size(), Witness.Value.exactly(Rational.ZERO)));
      handedIn =
          next.stream()
              .map(x -> x.eq(values.get(ModelData.unknown(x).index()).low().longValueExact()))
              .toList();
      return new SubproblemResult(true, true);
    }
  }

  private void assertReaches(long target, RealExpr objective) {
    Alone context = new Alone(objective);
    List<Worker> workers = RoutingSearch.forProblem(context);
    assertEquals(1, workers.size());
    for (int turn = 0; turn < 3; turn++) {
      workers.get(0).step(1_000_000);
    }
    assertFalse(context.handedIn.isEmpty());
    context.handedIn.forEach(model::post);
    assertEquals(Optional.of(Rational.of(target)), model.minimize(objective).objective());
  }

  private void assertReaches(long target, IntExpr objective) {
    assertReaches(target, objective.times(1.0));
  }

  @Test
  void aPlainTour() {
    plant(1);
    model.post(ZeroBased.circuit(next));
    assertReaches((long) SHORT * size, total(distance));
  }

  @Test
  void oneVehicleWithTightWindows() {
    plant(1);
    model.post(ZeroBased.circuit(next));
    model.post(ZeroBased.routeTimes(next, 1, travel(), windows(25.5)));
    assertReaches((long) SHORT * size, total(distance));
  }

  @Test
  void aCircuitWhoseArcsImplyLoads() {
    plant(4);
    List<IntVar> loads =
        model.intVars("load", size, 0, Arrays.stream(capacities).max().orElseThrow());
    model.post(ZeroBased.circuit(next));
    for (int a = 0; a < size; a++) {
      for (int b = vehicles; b < size; b++) {
        IntExpr before = a < vehicles ? IntExpr.of(0) : loads.get(a);
        model.post(next.get(a).eq(b).implies(loads.get(b).ge(before.plus(demands[b]))));
      }
    }
    assertReaches((long) SHORT * size, total(distance));
  }

  /** Vehicle k starts at position k, and ends at position size + k. */
  @Test
  void lookupsWithStartsAndEndsAndACostOfArrivals() {
    plant(4);
    int all = size + vehicles;
    next.forEach(unused -> model.post(unused.eq(0)));
    next = model.intVars("successor", all, 0, all - 1);
    List<IntVar> loads = model.intVars("load", all, 0, 500);
    List<IntVar> times = model.intVars("time", all, 0, 5000);
    List<IntVar> owners = model.intVars("vehicle", all, 0, vehicles - 1);
    model.post(ZeroBased.circuit(next));
    for (int k = 0; k < vehicles; k++) {
      model.post(next.get(size + k).eq((k + 1) % vehicles));
      model.post(loads.get(k).eq(0).and(times.get(k).eq(0)));
      model.post(owners.get(k).eq(k).and(owners.get(size + k).eq(k)));
      model.post(loads.get(size + k).le(capacities[k] + 5));
    }
    for (int i = 0; i < size; i++) {
      IntVar successor = next.get(i);
      long[] row = Arrays.copyOf(distance[i], all);
      Arrays.fill(row, size, all, row[0]);
      model.post(lookUp(successor, loads).eq(loads.get(i).plus(demands[i])));
      model.post(lookUp(successor, owners).eq(owners.get(i)));
      model.post(
          lookUp(successor, times).ge(times.get(i).plus(lookUp(successor, IntExpr.listOf(row)))));
    }
    assertReaches((long) SHORT * size, IntExpr.sum(times.subList(size, all)));
  }

  @Test
  void theRoutingConstraintWithFullVehiclesAndWindows() {
    plant(4);
    model.post(ZeroBased.routes(next, demands, capacities));
    model.post(ZeroBased.routeTimes(next, vehicles, travel(), windows(40.5)));
    assertReaches((long) SHORT * size, total(distance));
  }

  @Test
  void aMakespan() {
    plant(4);
    List<RealVar> times = model.realVars("time", size, 0, 5000);
    RealVar makespan = model.realVar("makespan", 0, 5000);
    model.post(ZeroBased.routes(next, new long[size], capacities));
    model.post(ZeroBased.routeTimes(next, vehicles, travel(), times));
    times.subList(0, vehicles).forEach(time -> model.post(time.le(makespan)));
    assertReaches((long) SHORT * size / vehicles, makespan);
  }

  @Test
  void optionalVisitsWithPenalties() {
    plant(2);
    for (int i = vehicles; i < size; i++) {
      distance[i][i] = 3 * SHORT;
    }
    model.post(ZeroBased.routesOptional(next, demands, capacities));
    assertReaches((long) SHORT * size, total(distance));
  }

  @Test
  void prizesWithinALimitOnTheLength() {
    plant(1);
    List<IntExpr> missed = new ArrayList<>();
    for (int i = 1; i < size; i++) {
      distance[i][i] = 0;
      missed.add(next.get(i).eq(i).toInt().times(demands[i]));
    }
    model.post(ZeroBased.subcircuit(next).and(next.get(0).ne(0)));
    model.post(total(distance).le((long) SHORT * size + 20));
    assertReaches(0, IntExpr.sum(missed));
  }

  @Test
  void lateness() {
    plant(4);
    List<RealVar> times = model.realVars("time", size, 0, 5000);
    List<RealVar> delays = model.realVars("delay", size, 0, 5000);
    model.post(ZeroBased.routes(next, new long[size], capacities));
    model.post(ZeroBased.routeTimes(next, vehicles, travel(), times));
    for (int i = vehicles; i < size; i++) {
      model.post(delays.get(i).ge(times.get(i).minus((double) planned[i] + 5)));
    }
    assertReaches(0, RealExpr.sum(delays));
  }

  @Test
  void twoKindsOfLoad() {
    plant(4);
    long[] seats = new long[size];
    Arrays.fill(seats, vehicles, size, 1);
    Arrays.fill(distance[0], 0, vehicles, 0);
    model.post(ZeroBased.routes(next, new long[size], capacities));
    model.post(ZeroBased.routes(next, seats, new long[] {10, 10, 10, 10}));
    assertReaches((long) SHORT * size, total(distance));
  }

  @Test
  void aSolveRunsIt() {
    plant(4);
    model.post(ZeroBased.routes(next, demands, capacities));
    model.post(ZeroBased.routeTimes(next, vehicles, travel(), model.realVars("t", size, 0, 999)));
    List<String> log = new CopyOnWriteArrayList<>();
    model.setThreads(1);
    model.setLog(log::add);
    model.setSolutionLimit(3);
    model.minimize(total(distance));
    assertTrue(log.stream().anyMatch(line -> line.endsWith("routing")), String.join("\n", log));
  }
}
