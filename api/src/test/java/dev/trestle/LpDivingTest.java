package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.search.HeuristicRun;
import dev.trestle.search.diving.LpDiving;
import dev.trestle.search.diving.WarmLns;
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
    Random random = new Random(1);
    Model model = new Model();
    List<BoolVar> open = model.boolVars("open", DEPOTS);
    List<RealExpr> costs = new ArrayList<>();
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
    LpDiving diving = new LpDiving(run.floatIncumbent());
    assertFalse(diving.step(0));
    assertNotNull(run.context().relaxation());
    assertEquals("rounding", diving.name());
    assertTrue(diving.step(0));
    assertEquals("root RENS", diving.name());
    assertTrue(diving.step(0));
    assertTrue(
        run.best().doubleValue()
            >= run.context().problem().objectiveAt(run.context().relaxation()));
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
