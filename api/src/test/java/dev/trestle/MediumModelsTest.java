package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Random models that are too large for brute force, and large enough for cuts, cores and restarts
 * to take part. Each is judged by dynamic programming, by a planted optimum, or by a second
 * formulation.
 */
class MediumModelsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 150) / 30;

  /** The counters of all the solves of one test. */
  private final Map<String, Long> counters = new HashMap<>();

  private static Model newModel(int seed) {
    Model model = new Model();
    model.setThreads(1);
    model.setSeed(seed);
    return model;
  }

  private void assertOptimum(long expected, Model model, Result result, int seed) {
    assertEquals(Status.OPTIMAL, result.status(), "seed " + seed);
    assertEquals(Rational.of(expected), result.objective().orElseThrow(), "seed " + seed);
    count(model);
  }

  private void count(Model model) {
    model.progress().counters.forEach((name, count) -> counters.merge(name, count, Long::sum));
  }

  private void assertFired(String counter) {
    assertTrue(counters.getOrDefault(counter, 0L) > 0, "no " + counter + " in " + counters);
  }

  @Test
  void lotSizingAgreesWithWagnerWhitin() {
    int periods = 24;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      long[] demands = random.longs(periods, 1, 30).toArray();
      long[] setups = random.longs(periods, 40, 160).toArray();
      long most = Arrays.stream(demands).sum();
      Model model = newModel(seed);
      RealExpr stock = RealExpr.of(0);
      RealExpr cost = RealExpr.of(0);
      for (int t = 0; t < periods; t++) {
        RealVar made = model.realVar("made" + t, 0, most);
        RealVar left = model.realVar("left" + t, 0, most);
        BoolVar runs = model.boolVar("runs" + t);
        model.post(stock.plus(made).minus(left).eq(demands[t]));
        model.post(seed % 2 == 0 ? made.le(runs.times(most)) : runs.isFalse().implies(made.le(0)));
        cost = cost.plus(left).plus(runs.times(setups[t]));
        stock = left;
      }
      assertOptimum(wagnerWhitin(demands, setups), model, model.minimize(cost), seed);
    }
    assertFired("cuts");
  }

  /** Some optimal plan produces only when the stock is empty, for a whole number of periods. */
  private static long wagnerWhitin(long[] demands, long[] setups) {
    long[] costFrom = new long[demands.length + 1];
    for (int start = demands.length - 1; start >= 0; start--) {
      costFrom[start] = Long.MAX_VALUE;
      long batch = setups[start];
      for (int last = start; last < demands.length; last++) {
        batch += demands[last] * (last - start);
        costFrom[start] = Math.min(costFrom[start], batch + costFrom[last + 1]);
      }
    }
    return costFrom[0];
  }

  @Test
  void aKnapsackOfTwoDimensionsAgreesWithDynamicProgramming() {
    int items = 45;
    int capacity = 400;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      long[] weights = random.longs(items, 5, 60).toArray();
      long[] volumes = random.longs(items, 5, 60).toArray();
      long[] profits = new long[items];
      Arrays.setAll(profits, i -> weights[i] + volumes[i] / 2 + random.nextInt(30));
      long[][] best = new long[capacity + 1][capacity + 1];
      for (int i = 0; i < items; i++) {
        for (int w = capacity; w >= weights[i]; w--) {
          for (int v = capacity; v >= volumes[i]; v--) {
            long taken = profits[i] + best[w - (int) weights[i]][v - (int) volumes[i]];
            best[w][v] = Math.max(best[w][v], taken);
          }
        }
      }
      Model model = newModel(seed);
      List<BoolVar> packed = model.boolVars("packed", items);
      model.post(IntExpr.weightedSum(weights, packed).le(capacity));
      model.post(IntExpr.weightedSum(volumes, packed).le(capacity));
      Result result = model.maximize(IntExpr.weightedSum(profits, packed));
      assertOptimum(best[capacity][capacity], model, result, seed);
    }
    assertFired("cuts");
  }

  /**
   * Each group has one vertex more than there are colours, so one of its edges joins equal colours.
   * The planted colouring pays only for the cheapest edge of each group, and so is optimal.
   */
  @Test
  void aWeightedColouringReachesItsPlantedOptimum() {
    int colours = 3;
    int size = colours + 1;
    int groups = 8;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Model model = newModel(seed);
      List<IntVar> colour = model.intVars("colour", groups * size, 0, colours - 1);
      int[] planted = new int[colour.size()];
      List<IntExpr> penalties = new ArrayList<>();
      long optimum = 0;
      for (int first = 0; first < planted.length; first += size) {
        int shift = random.nextInt(colours);
        int cheapest = 1 + random.nextInt(9);
        optimum += cheapest;
        for (int i = first; i < first + size; i++) {
          planted[i] = (i + shift) % colours;
          for (int j = first; j < i; j++) {
            int weight = cheapest + (planted[i] == planted[j] ? 0 : random.nextInt(5));
            penalties.add(colour.get(i).eq(colour.get(j)).toInt().times(weight));
          }
        }
      }
      for (int edge = 0; edge < planted.length; edge++) {
        int i = random.nextInt(planted.length);
        int j = random.nextInt(planted.length);
        if (planted[i] != planted[j]) {
          model.post(colour.get(i).ne(colour.get(j)));
        }
      }
      assertOptimum(optimum, model, model.minimize(IntExpr.sum(penalties)), seed);
    }
    assertFired("cores");
  }

  @Test
  void aTourAgreesWithHeldKarp() {
    int cities = 14;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      long[] xs = random.longs(cities, 0, 100).toArray();
      long[] ys = random.longs(cities, 0, 100).toArray();
      long[][] distance = new long[cities][cities];
      Model model = newModel(seed);
      List<IntVar> next = model.intVars("next", cities, 1, cities);
      List<IntVar> legs = model.intVars("leg", cities, 0, 200);
      for (int i = 0; i < cities; i++) {
        for (int j = 0; j < cities; j++) {
          distance[i][j] = Math.abs(xs[i] - xs[j]) + Math.abs(ys[i] - ys[j]);
        }
        model.post(Globals.element(next.get(i), IntExpr.listOf(distance[i]), legs.get(i)));
      }
      model.post(Globals.circuit(next));
      // Advice keeps it from being taken for a puzzle, which is searched depth first.
      model.branchOn(next, Branching.FIRST_FAIL);
      model.setFreeSearch(true);
      assertOptimum(heldKarp(distance), model, model.minimize(IntExpr.sum(legs)), seed);
    }
    assertFired("cuts");
  }

  private static long heldKarp(long[][] distance) {
    int cities = distance.length;
    int all = (1 << cities) - 1;
    // By the set of visited cities and the last of them: the rest of the way back to city 0.
    long[][] rest = new long[all + 1][cities];
    for (int visited = all; visited > 0; visited--) {
      for (int last = 0; last < cities; last++) {
        long best = visited == all ? distance[last][0] : Long.MAX_VALUE;
        for (int city = 0; city < cities; city++) {
          if ((visited & 1 << city) == 0) {
            best = Math.min(best, distance[last][city] + rest[visited | 1 << city][city]);
          }
        }
        rest[visited][last] = best;
      }
    }
    return rest[1][0];
  }

  /** One uses the disjunctive propagator on integers, and the other the LP and exact leaves. */
  @Test
  void aJobShopHasTheSameOptimumOnIntegersAndOnReals() {
    for (int seed = 0; seed < SEEDS; seed++) {
      JobShop shop = new JobShop(seed, 8, 6);
      Model integers = newModel(seed);
      Result expected = integers.minimize(shop.postOnIntegers(integers));
      assertEquals(Status.OPTIMAL, expected.status(), "seed " + seed);
      Model reals = newModel(seed);
      Result actual = reals.minimize(shop.postOnReals(reals));
      assertOptimum(expected.objective().orElseThrow().longValueExact(), reals, actual, seed);
    }
    assertFired("learnedClauses");
  }

  /** The clauses also hold at the opposite of the planted point, so their signs give no hint. */
  @Test
  void plantedClausesAreSatisfied() {
    int size = 170;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      int[] planted = random.ints(size, 0, 2).toArray();
      Model model = newModel(seed);
      List<BoolVar> x = model.boolVars("x", size);
      // For each clause, its variables and the values that satisfy it.
      List<int[][]> clauses = new ArrayList<>();
      while (clauses.size() < 4.6 * size) {
        int[] variables = random.ints(0, size).distinct().limit(3).toArray();
        int[] values = random.ints(3, 0, 2).toArray();
        long agreeing =
            IntStream.range(0, 3).filter(k -> planted[variables[k]] == values[k]).count();
        if (agreeing == 1 || agreeing == 2) {
          clauses.add(new int[][] {variables, values});
          model.post(
              Constraint.any(
                  IntStream.range(0, 3).mapToObj(k -> x.get(variables[k]).eq(values[k])).toList()));
        }
      }
      Result result = model.solve();
      assertTrue(result.solution().isPresent(), "seed " + seed);
      for (int[][] clause : clauses) {
        assertTrue(
            IntStream.range(0, 3).anyMatch(k -> result.value(x.get(clause[0][k])) == clause[1][k]),
            "seed " + seed);
      }
      count(model);
    }
    assertFired("restarts");
  }
}
