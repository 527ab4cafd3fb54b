package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The routing constraints, against a listing of all permutations. */
class RoutesTest {
  /** A random instance. Times are multiples of a quarter, so doubles hold them exactly. */
  private static final class Fleet {
    final int size;
    final boolean optional;
    final long[] demands;
    final long[] capacities;
    final double[][] travel;
    final double[] opens;
    final double[] closes;

    Fleet(Random random, int size, int leastDemand) {
      this.size = size;
      capacities = random.longs(1 + random.nextInt(Math.min(3, size)), 2, 2L * size + 2).toArray();
      demands = random.longs(size, leastDemand, 4).toArray();
      optional = random.nextBoolean();
      travel = new double[size][];
      Arrays.setAll(travel, i -> random.ints(size, 1, 40).mapToDouble(t -> t / 4.0).toArray());
      opens = random.ints(size, 0, 40).mapToDouble(t -> t / 4.0).toArray();
      closes = Arrays.stream(opens).map(open -> open + 3 + random.nextInt(30)).toArray();
    }

    Constraint routes(List<IntVar> next) {
      return optional
          ? ZeroBased.routesOptional(next, demands, capacities)
          : ZeroBased.routes(next, demands, capacities);
    }

    boolean allows(int[] next, boolean timed) {
      int served = 0;
      for (int depot = 0; depot < capacities.length; depot++) {
        long load = 0;
        double time = 0;
        int at = depot;
        do {
          time = Math.max(opens[next[at]], time + travel[at][next[at]]);
          if (timed && next[at] != at && time > closes[next[at]]) {
            return false;
          }
          at = next[at];
          load += demands[at];
          served++;
        } while (at >= capacities.length);
        if (at != depot || load > capacities[depot]) {
          return false;
        }
      }
      long loops = IntStream.range(capacities.length, size).filter(i -> next[i] == i).count();
      return served + (optional ? loops : 0) == size;
    }

    /** Leaving a customer out costs more than any arc. */
    double price(int from, int to) {
      return from != to ? travel[from][to] : from < capacities.length ? 0 : 12;
    }
  }

  private static List<int[]> permutations(int size) {
    if (size == 0) {
      return List.of(new int[0]);
    }
    List<int[]> all = new ArrayList<>();
    for (int[] shorter : permutations(size - 1)) {
      for (int place = 0; place < size; place++) {
        int[] longer = Arrays.copyOf(shorter, size);
        longer[size - 1] = longer[place];
        longer[place] = size - 1;
        all.add(longer);
      }
    }
    return all;
  }

  @Test
  void theConstraintAndItsNegationHaveTheRightNumbersOfSolutions() {
    for (int seed = 0; seed < 60; seed++) {
      // Negative demands go through the decomposition.
      Fleet fleet =
          new Fleet(new Random(seed), 1 + seed % 6, seed % 5 == 0 && seed % 6 < 4 ? -2 : 0);
      long expected = permutations(fleet.size).stream().filter(p -> fleet.allows(p, false)).count();
      Model model = new Model();
      model.post(fleet.routes(model.intVars("next", fleet.size, -1, fleet.size)));
      assertEquals(expected, model.count(), "seed " + seed);
      if (fleet.size <= 4) {
        Model negated = new Model();
        negated.post(fleet.routes(negated.intVars("next", fleet.size, 0, fleet.size)).not());
        long all = Math.round(Math.pow(fleet.size + 1, fleet.size));
        assertEquals(all - expected, negated.count(), "seed " + seed);
      }
    }
  }

  @Test
  void theCheapestRoutesAreFoundAndProved() {
    int feasible = 0;
    List<int[]> orders = permutations(8);
    for (int seed = 0; seed < 60; seed++) {
      Fleet fleet = new Fleet(new Random(seed), 8, 0);
      boolean timed = seed % 2 == 0;
      double expected =
          orders.stream()
              .filter(p -> fleet.allows(p, timed))
              .mapToDouble(p -> IntStream.range(0, 8).mapToDouble(i -> fleet.price(i, p[i])).sum())
              .min()
              .orElse(Double.NaN);
      Result result = cheapest(fleet, timed, 0);
      if (Double.isNaN(expected)) {
        assertEquals(Status.INFEASIBLE, result.status(), "seed " + seed);
      } else {
        assertEquals(Status.OPTIMAL, result.status(), "seed " + seed);
        assertEquals(expected, result.objective().orElseThrow().doubleValue(), "seed " + seed);
        feasible++;
      }
    }
    assertTrue(feasible > 30);
  }

  /** These are large enough for the search to get its bound from the capacity cuts. */
  @Test
  void largerBoundsAgreeWithDynamicProgramming() {
    for (int seed = 4; seed < 8; seed++) {
      Fleet fleet = new Fleet(new Random(seed), 13, 1);
      Arrays.setAll(
          fleet.capacities,
          k -> Arrays.stream(fleet.demands).sum() / fleet.capacities.length + k + 1);
      // Near clusters make the cheapest cycles small, and the depots are far from all.
      for (int a = 0; a < fleet.size; a++) {
        for (int b = 0; b < fleet.size; b++) {
          fleet.travel[a][b] += a < fleet.capacities.length ? 20 : a % 3 == b % 3 ? 0 : 8;
        }
      }
      Result result = cheapest(fleet, false, 0.3);
      double optimum = optimum(fleet);
      assertTrue(result.bound().orElseThrow().doubleValue() <= optimum, "seed " + seed);
      assertTrue(optimum <= result.objective().orElseThrow().doubleValue(), "seed " + seed);
    }
  }

  /** By sets of customers: the cheapest way for the vehicles so far to serve just these. */
  private static double optimum(Fleet fleet) {
    int first = fleet.capacities.length;
    int customers = fleet.size - first;
    double[] served = new double[1 << customers];
    Arrays.setAll(
        served,
        set -> set == 0 ? 0 : fleet.optional ? 12.0 * Integer.bitCount(set) : Double.MAX_VALUE);
    for (int depot = 0; depot < first; depot++) {
      double[][] ending = new double[served.length][customers];
      double[] after = served.clone();
      for (int set = 1; set < served.length; set++) {
        long load = fleet.demands[depot];
        Arrays.fill(ending[set], Double.MAX_VALUE);
        for (int last = 0; last < customers; last++) {
          int rest = set & ~(1 << last);
          if (rest == set) {
            continue;
          }
          load += fleet.demands[first + last];
          ending[set][last] = rest == 0 ? fleet.travel[depot][first + last] : Double.MAX_VALUE;
          for (int k = 0; rest != 0 && k < customers; k++) {
            double length = ending[rest][k] + fleet.travel[first + k][first + last];
            ending[set][last] = Math.min(ending[set][last], length);
          }
        }
        double tour = Double.MAX_VALUE;
        for (int last = 0; load <= fleet.capacities[depot] && last < customers; last++) {
          tour = Math.min(tour, ending[set][last] + fleet.travel[first + last][depot]);
        }
        for (int all = set; all < served.length; all = (all + 1) | set) {
          after[all] = Math.min(after[all], served[all & ~set] + tour);
        }
      }
      served = after;
    }
    return served[served.length - 1];
  }

  private static Result cheapest(Fleet fleet, boolean timed, double gap) {
    Model model = new Model();
    List<IntVar> next = model.intVars("next", fleet.size, 0, fleet.size - 1);
    List<RealVar> legs = model.realVars("leg", fleet.size, 0, 100);
    List<RealVar> times = new ArrayList<>();
    model.post(fleet.routes(next));
    for (int i = 0; i < fleet.size; i++) {
      int from = i;
      List<RealExpr> prices =
          IntStream.range(0, fleet.size)
              .mapToObj(to -> RealExpr.of(fleet.price(from, to)))
              .toList();
      model.post(ZeroBased.element(next.get(i), prices, legs.get(i)));
      times.add(model.realVar("time" + i, fleet.opens[i], fleet.closes[i]));
    }
    if (timed) {
      model.post(ZeroBased.routeTimes(next, fleet.capacities.length, fleet.travel, times));
    }
    model.setThreads(1);
    model.setGapLimit(gap);
    return model.minimize(RealExpr.sum(legs));
  }

  @Test
  void positionsCountFromOneInGlobals() {
    Model model = new Model();
    List<IntVar> next = model.intVars("next", 3, 1, 3);
    List<RealVar> times = model.realVars("time", 3, 0, 100);
    model.post(Globals.routes(next, new long[] {0, 1, 1}, new long[] {2}));
    model.post(
        Globals.routeTimes(next, 1, new double[][] {{0, 9, 0.1}, {0.3, 0, 9}, {9, 0.2, 0}}, times));
    Result result = model.minimize(times.get(0));
    assertEquals(List.of(3L, 1L, 2L), next.stream().map(result::value).toList());
    assertEquals(0.6, result.objective().orElseThrow().doubleValue());
  }

  @Test
  void sizesThatDoNotMatchAreRefused() {
    Model model = new Model();
    List<IntVar> next = model.intVars("next", 2, 1, 2);
    List<RealVar> times = model.realVars("time", 2, 0, 9);
    Class<IllegalArgumentException> refusal = IllegalArgumentException.class;
    assertThrows(refusal, () -> Globals.routes(next, new long[1], new long[1]));
    assertThrows(refusal, () -> Globals.routes(next, new long[2], new long[0]));
    assertThrows(refusal, () -> Globals.routesOptional(next, new long[2], new long[3]));
    assertThrows(refusal, () -> Globals.routeTimes(next, 1, new double[2][1], times));
    assertThrows(refusal, () -> Globals.routeTimes(next, 3, new double[2][2], times));
    assertThrows(refusal, () -> Globals.routeTimes(next, 1, new double[2][2], times.subList(0, 1)));
  }
}
