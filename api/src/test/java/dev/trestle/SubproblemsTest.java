package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.WorkerRecord;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.HeuristicRun;
import dev.trestle.search.lns.AdaptiveLns;
import dev.trestle.search.lns.RelaxAndFix;
import dev.trestle.search.local.Repairs;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Restrictions of the flat problem, and the heuristics that are made of them. */
class SubproblemsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 60);

  private static HeuristicRun run(Model model, RealExpr cost, Map<IntVar, Long> hints) {
    Map<Unknown, Long> values = new LinkedHashMap<>();
    hints.forEach((x, value) -> values.put(ModelData.unknown(x), value));
    return new HeuristicRun(
        model.problem.unknowns, model.problem.formulas(), cost.operand.node(), values);
  }

  @Test
  void restrictionsHaveTheOptimumThatEnumerationGives() {
    int size = 6;
    int values = 4;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      RandomModels drawn = new RandomModels(seed, size, values - 1);
      long[] planted = random.longs(size, 0, values).toArray();
      drawn.constrain(2 + seed % 4, planted);
      RealExpr cost = drawn.cost().toReal();
      int fixed = 1 + seed % 4;
      Map<IntVar, Long> fixings = new LinkedHashMap<>();
      IntStream.range(0, fixed).forEach(j -> fixings.put(drawn.x.get(j), planted[j]));
      Rational least = null;
      for (int code = 0; code < Math.pow(values, size - fixed); code++) {
        long[] point = planted.clone();
        for (int j = fixed, rest = code; j < size; j++, rest /= values) {
          point[j] = rest % values;
        }
        Evaluation at = new Evaluation(unknown -> Numeral.of(point[unknown.index()]));
        if (drawn.posted.stream().allMatch(each -> at.of(each.operand.node()) == Compound.TRUE)) {
          Rational value = ((Numeral) at.of(cost.operand.node())).value();
          least = least == null || value.compareTo(least) < 0 ? value : least;
        }
      }
      HeuristicRun run = run(drawn.model, cost, fixings);
      assertTrue(run.solveAtHints().exhausted(), "seed " + seed);
      assertEquals(least, run.best(), "seed " + seed);
    }
  }

  @Test
  void restrictionLeavesOnlyWhatIsOpen() {
    Model model = new Model();
    List<IntVar> x = model.intVars("x", 100, 0, 9);
    IntStream.range(1, 100).forEach(j -> model.post(x.get(j - 1).ne(x.get(j))));
    Problem problem = Problems.of(model, IntExpr.sum(x).toReal());
    Restriction restriction = new Restriction(problem);
    IntStream.range(3, 100).forEach(j -> restriction.fix(j, j % 2));
    Problem part = problem.restrict(restriction, Limits.none()).problem();
    assertEquals(3, part.variables().size());
    assertEquals(2, part.rows().size());
    assertFalse(part.variables().contains(2, 1));
    assertEquals(Rational.of(49), part.objective().constant());
    assertEquals(100, problem.variables().size());
  }

  private static void assertEachSucceeds(HeuristicRun run, String... kinds) {
    AdaptiveLns search = new AdaptiveLns(run.context(), run.statistics, 1);
    Predicate<String> hasSucceeded =
        kind ->
            run.statistics.workers().getOrDefault(kind, new WorkerRecord(0, 0, 0)).successes() > 0;
    for (int turn = 0; turn < 60 && !Stream.of(kinds).allMatch(hasSucceeded); turn++) {
      search.step(0);
    }
    Stream.of(kinds).forEach(kind -> assertTrue(hasSucceeded.test(kind), kind));
  }

  @Test
  void eachNeighbourhoodOfValuesImprovesPoorColouring() {
    Model model = new Model();
    List<IntVar> colour = model.intVars("colour", 1500, 1, 20);
    Map<IntVar, Long> poor = new LinkedHashMap<>();
    for (int j = 0; j < colour.size(); j++) {
      model.post(colour.get(j).ne(colour.get((j + 1) % colour.size())));
      poor.put(colour.get(j), 11L + j % 10);
    }
    HeuristicRun run = run(model, IntExpr.sum(colour).toReal(), poor);
    assertTrue(run.solveAtHints().improved());
    assertEachSucceeds(
        run, "LNS graph", "LNS blocks", "LNS constraints", "LNS mutation", "LNS values");
  }

  @Test
  void eachNeighbourhoodOfOrdersImprovesPoorSequence() {
    for (boolean isGlobal : new boolean[] {true, false}) {
      Model model = new Model();
      int size = 60;
      List<IntVar> start = model.intVars("start", size, 0, 400);
      Map<IntVar, Long> poor = new LinkedHashMap<>();
      List<IntExpr> costs = new ArrayList<>();
      for (int j = 0; j < size; j++) {
        poor.put(start.get(j), 3L * j);
        costs.add(start.get(j).times(j + 1));
        for (int k = 0; k < j && !isGlobal; k++) {
          model.post(
              start.get(j).plus(3).le(start.get(k)).or(start.get(k).plus(3).le(start.get(j))));
        }
      }
      if (isGlobal) {
        model.post(Globals.serialized(start, Collections.nCopies(size, IntExpr.of(3))));
      }
      HeuristicRun run = run(model, IntExpr.sum(costs).toReal(), poor);
      assertTrue(run.solveAtHints().improved());
      assertEachSucceeds(run, "LNS time window", "LNS tasks", "LNS chains");
    }
  }

  /** Each row of a ring asks for two of three neighbours. */
  private static List<IntVar> cover(Model model, int size) {
    List<IntVar> x = model.intVars("x", size, 0, 1);
    for (int j = 0; j < size; j++) {
      model.post(x.get(j).plus(x.get((j + 1) % size)).plus(x.get((j + 2) % size)).ge(2));
    }
    return x;
  }

  private static RealExpr priced(List<IntVar> x) {
    return IntExpr.sum(
            IntStream.range(0, x.size()).mapToObj(j -> x.get(j).times(5 + j % 7)).toList())
        .toReal();
  }

  @Test
  void rensFindsFirstSolutionAndRinsImprovesIt() {
    Model model = new Model();
    HeuristicRun run = run(model, priced(cover(model, 90)), Map.of());
    double[] point = new double[run.context().problem().variables().size()];
    Arrays.fill(point, 1);
    run.setRelaxation(point);
    assertEachSucceeds(run, "RENS");
    double[] other = new double[point.length];
    Arrays.setAll(other, j -> j % 9 == 0 ? 0.5 : 1);
    run.setRelaxation(other);
    assertEachSucceeds(run, "RINS");
  }

  @Test
  void crossoverJoinsTheGoodHalvesOfTwoSolutions() {
    Model model = new Model();
    HeuristicRun run = run(model, priced(cover(model, 3000)), Map.of());
    for (int half = 0; half < 2; half++) {
      int from = 1400 * half;
      int to = 1400 + 1600 * half;
      assertTrue(
          run.context()
              .offer(
                  IntStream.range(0, 3000)
                      .mapToDouble(j -> j >= from && j < to && j % 3 == 0 ? 0 : 1)
                      .toArray()));
    }
    assertEachSucceeds(run, "LNS crossover");
  }

  @Test
  void repairFreesWhatSurroundsAViolatedRow() {
    Model model = new Model();
    HeuristicRun run = run(model, priced(cover(model, 300)), Map.of());
    double[] point = IntStream.range(0, 300).mapToDouble(j -> j == 50 || j == 51 ? 0 : 1).toArray();
    assertFalse(run.context().offer(point));
    assertTrue(Repairs.of(run.context(), point, 50, 51).step(100_000));
    assertTrue(Arrays.stream(run.context().best().values()).sum() > 280);
  }

  @Test
  void relaxAndFixBuildsSolutionInStages() {
    Model model = new Model();
    HeuristicRun run = run(model, priced(cover(model, 90)), Map.of());
    Worker stages = RelaxAndFix.forProblem(run.context()).get(0);
    List<Boolean> turns = Stream.generate(() -> stages.step(0)).limit(4).toList();
    assertEquals(List.of(false, false, false, true), turns);
  }

  @Test
  void limitOnTheObjectiveIsReachedFromAbove() {
    Model model = new Model();
    RealExpr cost = priced(cover(model, 40));
    Rational least = model.minimize(cost).objective().orElseThrow();
    model.post(cost.le(least));
    HeuristicRun run = run(model, cost, Map.of());
    assertTrue(run.softCostLimit().get(0).step(0));
    assertEquals(least, run.best());
  }

  @Test
  void independentComponentsAreProvedApart() {
    for (int seed = 0; seed < 10; seed++) {
      Model model = new Model();
      List<RealExpr> costs = new ArrayList<>();
      Rational total = Rational.ZERO;
      for (int size = 8 + seed; size < 13 + seed; size++) {
        costs.add(priced(cover(model, size)));
        Model alone = new Model();
        alone.setProjection(false);
        total = total.add(alone.minimize(priced(cover(alone, size))).objective().orElseThrow());
      }
      HeuristicRun run = run(model, RealExpr.sum(costs), Map.of());
      Worker components = run.decompositions().get(0);
      while (components.share() > 0) {
        components.step(100_000);
      }
      assertTrue(run.incumbent.isSettled());
      assertEquals(total, run.best());
    }
  }

  @Test
  void oneComponentWithoutSolutionRefutesAll() {
    Model model = new Model();
    RealExpr cost = priced(cover(model, 12));
    List<IntVar> pigeons = model.intVars("hole", 6, 1, 5);
    pigeons.forEach(a -> pigeons.subList(0, pigeons.indexOf(a)).forEach(b -> model.post(a.ne(b))));
    HeuristicRun run = run(model, cost, Map.of());
    Worker components = run.decompositions().get(0);
    while (components.share() > 0) {
      components.step(100_000);
    }
    assertTrue(run.incumbent.isSettled());
    assertNull(run.best());
  }

  @Test
  void logNamesRouteAndItsReason() {
    Model model = new Model();
    RealExpr cost = priced(cover(model, 9));
    List<String> log = new ArrayList<>();
    model.setLog(log::add);
    model.minimize(cost);
    model.setProjection(false);
    model.minimize(cost);
    assertEquals(
        List.of(
            "search: learning and heuristics, on the presolved problem, since that can hold the model",
            "search: the constraint stores, since projection is off"),
        log.stream().filter(line -> line.startsWith("search:")).toList());
  }
}
