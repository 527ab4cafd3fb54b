package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Programmes that are large enough to be solved without a search, with a known optimum. */
class LargeLinearProgramsTest {
  private static final int COLUMNS = 600;
  private static final int ROWS = 400;

  private final Model model = new Model();
  private final List<RealVar> x = model.realVars("x", COLUMNS, 0, 9);
  private final List<RealExpr> sums = new ArrayList<>();
  private final List<Rational> lows = new ArrayList<>();
  private RealExpr cost;
  private Rational optimum;

  /** It draws a point and duals, and makes ranges and costs for which both are optimal. */
  private LargeLinearProgramsTest drawn(int seed) {
    Random random = new Random(seed);
    int[] sevenths = random.ints(COLUMNS, -20, 84).map(v -> Math.max(0, Math.min(63, v))).toArray();
    int[] costs = new int[COLUMNS];
    Arrays.setAll(costs, j -> sevenths[j] == 0 ? 3 : sevenths[j] == 63 ? -2 : 0);
    for (int i = 0; i < ROWS; i++) {
      int[] columns = random.ints(0, COLUMNS).distinct().limit(6).toArray();
      int[] factors = random.ints(-9, 10).filter(v -> v != 0).limit(6).toArray();
      int dual = random.nextInt(5) - 2;
      Rational value =
          Rational.of(IntStream.range(0, 6).map(k -> factors[k] * sevenths[columns[k]]).sum(), 7);
      IntStream.range(0, 6).forEach(k -> costs[columns[k]] += dual * factors[k]);
      sums.add(RealExpr.sum(6, k -> x.get(columns[k]).times(factors[k])));
      lows.add(value.subtract(Rational.of(dual > 0 ? 0 : 3)));
      model.post(sums.get(i).between(lows.get(i), value.add(Rational.of(dual < 0 ? 0 : 2))));
    }
    cost = RealExpr.sum(COLUMNS, j -> x.get(j).times(costs[j])).plus(5);
    optimum =
        Rational.of(35 + IntStream.range(0, COLUMNS).map(j -> costs[j] * sevenths[j]).sum(), 7);
    return this;
  }

  @Test
  void theOptimumIsExactOnAnyNumberOfThreads() {
    for (int seed = 0; seed < 4; seed++) {
      LargeLinearProgramsTest lp = new LargeLinearProgramsTest().drawn(seed);
      lp.model.setThreads(1 + seed % 3);
      Result result =
          seed % 2 == 0 ? lp.model.minimize(lp.cost) : lp.model.maximize(lp.cost.negate());
      assertEquals(Status.OPTIMAL, result.status());
      assertEquals(lp.optimum, result.solution().orElseThrow().value(lp.cost));
      assertEquals(result.objective(), result.bound());
      assertEquals(List.of(), lp.model.violations(result.solution().orElseThrow()));
    }
  }

  @Test
  void withoutAnObjectiveAnySolutionServes() {
    drawn(5);
    assertEquals(List.of(), model.violations(model.solve().solution().orElseThrow()));
  }

  @Test
  void aCostBelowTheOptimumIsRefutedHoweverNearItIs() {
    drawn(6);
    model.post(cost.le(optimum.subtract(Rational.of(1, 1L << 50))));
    assertEquals(Status.INFEASIBLE, model.minimize(cost).status());
  }

  @Test
  void rowsThatOnlyConflictTogetherAreRefuted() {
    drawn(7);
    Rational least = lows.stream().limit(30).reduce(Rational.ZERO, Rational::add);
    model.post(RealExpr.sum(sums.subList(0, 30)).le(least.subtract(Rational.ONE)));
    assertEquals(Status.INFEASIBLE, model.minimize(cost).status());
  }

  @Test
  void aRayIsFound() {
    drawn(8);
    RealVar a = model.realVar("a");
    RealVar b = model.realVar("b");
    model.post(a.minus(b).plus(x.get(0)).le(4).and(b.minus(a.times(2)).plus(x.get(1)).le(3)));
    assertEquals(Status.UNBOUNDED, model.minimize(cost.minus(a).minus(b)).status());
  }
}
