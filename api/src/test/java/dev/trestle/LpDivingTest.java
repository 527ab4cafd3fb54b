package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.LimitReached;
import dev.trestle.search.HeuristicRun;
import dev.trestle.search.diving.LpDiving;
import dev.trestle.search.diving.WarmLns;
import dev.trestle.search.problem.Restriction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The heuristics that keep one floating-point LP. Whatever they post has passed the exact check.
 */
class LpDivingTest {
  private static final int DEPOTS = 16;

  /** Depots with capacities and fixed costs, which serve shares of each shop's demand. */
  private static HeuristicRun depots(int shops) {
    return depots(new Model(), shops, RealExpr.of(0));
  }

  private static HeuristicRun depots(Model model, int shops, RealExpr otherCost) {
    Random random = new Random(1);
    List<BoolVar> open = model.boolVars("open", DEPOTS);
    List<RealExpr> costs = new ArrayList<>(List.of(otherCost));
    List<List<RealVar>> shares = new ArrayList<>();
    List<Integer> demands = random.ints(shops, 5, 30).boxed().toList();
    for (BoolVar depot : open) {
      List<RealVar> own = model.realVars("share", shops, 0, 1);
      shares.add(own);
      own.forEach(share -> model.post(share.le(depot)));
      model.post(RealExpr.weightedSum(demands, own).le(depot.times(4.1 * shops)));
      costs.add(RealExpr.weightedSum(random.ints(shops, 1, 90).boxed().toList(), own));
      costs.add(depot.toReal().times(900 + random.nextInt(300)));
    }
    IntStream.range(0, shops)
        .forEach(
            shop ->
                model.post(RealExpr.sum(shares.stream().map(own -> own.get(shop)).toList()).eq(1)));
    return new HeuristicRun(
        model.problem.unknowns,
        model.problem.formulas(),
        RealExpr.sum(costs).operand.node(),
        Map.of());
  }

  @Test
  void theRootLeadsToSolutionsThatGetBetter() {
    HeuristicRun run = depots(220);
    LpDiving diving = new LpDiving(run.floatIncumbent(), true);
    assertFalse(diving.step(0));
    assertNotNull(run.context().relaxation());
    assertEquals("rounding", diving.name());
    assertTrue(diving.step(0));
    double rounded = run.best().doubleValue();
    while (diving.share() > 0
        && run.best().doubleValue() == rounded
        && run.context().work() < 1e8) {
      diving.step(0);
    }
    assertTrue(run.best().doubleValue() < rounded);
    assertTrue(
        run.best().doubleValue()
            >= run.context().problem().objectiveAt(run.context().relaxation()));
  }

  /** The LP buys 8 1/2 of the cheapest pack, and no rounding of that makes exactly 34. */
  @Test
  void roundingLeavesTheNearestValuesIfItMustAndADiveDoesBetter() {
    Model model = new Model();
    List<IntVar> packs = model.intVars("packs", 5, 0, 9);
    model.post(IntExpr.weightedSum(new long[] {4, 5, 7, 9, 11}, packs).eq(34));
    HeuristicRun run =
        depots(model, 220, IntExpr.weightedSum(new long[] {1, 50, 70, 90, 99}, packs).toReal());
    LpDiving diving = new LpDiving(run.floatIncumbent(), true);
    List<String> successes = new ArrayList<>();
    for (int step = 0; step < 8; step++) {
      String name = diving.name();
      if (diving.step(0)) {
        successes.add(name);
      }
    }
    assertEquals(List.of("rounding", "batch dive"), successes.stream().limit(2).toList());
  }

  @Test
  void aSecondThreadWaitsForTheRootAndDoesNotSolveItAgain() {
    HeuristicRun run = depots(220);
    LpDiving follower = new LpDiving(run.floatIncumbent(), false);
    assertEquals(0, follower.share());
    new LpDiving(run.floatIncumbent(), true).step(0);
    long first = run.context().work();
    assertTrue(follower.isStarting());
    follower.step(0);
    assertTrue(run.context().work() - first < first / 2);
    assertTrue(follower.step(0));
  }

  @Test
  void aLargeSubproblemPostsItsFirstSolutionWhileItGoesOn() {
    HeuristicRun run = depots(700);
    run.limits.stopWhen(() -> run.best() != null);
    Restriction none = new Restriction(run.context().problem());
    assertThrows(LimitReached.class, () -> run.context().solve(none, Long.MAX_VALUE / 2));
    assertNotNull(run.best());
  }

  @Test
  void theRootGivesASafeBound() {
    HeuristicRun run = depots(220);
    new LpDiving(run.floatIncumbent(), true).step(0);
    double root = run.context().problem().objectiveAt(run.context().relaxation());
    assertEquals(root, run.incumbent.bound().doubleValue(), 1e-3 * root);
    assertTrue(run.incumbent.bound().doubleValue() <= root);
  }

  @Test
  void warmNeighbourhoodsCloseDepots() {
    HeuristicRun run = depots(220);
    double[] allOpen = new double[run.context().problem().variables().size()];
    Arrays.fill(allOpen, 1);
    assertTrue(run.context().offer(allOpen));
    run.setRelaxation(allOpen);
    double first = run.best().doubleValue();
    WarmLns lns = new WarmLns(run.floatIncumbent(), run.statistics);
    assertTrue(Stream.generate(() -> lns.step(0)).limit(12).anyMatch(improved -> improved));
    assertTrue(run.best().doubleValue() < first);
  }

  @Test
  void aSmallProblemIsLeftToBranchAndCut() {
    assertNull(depots(20).floatIncumbent());
  }
}
