package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The best few solutions and lazy constraints, against listings and posted constraints. */
class RepeatedSearchTest {
  private final Model model = new Model();

  private static IntExpr randomSum(Random random, List<? extends IntVar> x) {
    return IntExpr.weightedSum(random.longs(x.size(), -4, 9).toArray(), x);
  }

  private static long objective(Result result) {
    return result.objective().orElseThrow().longValueExact();
  }

  @Test
  void theBestSolutionsAreTheFirstOfTheSortedListing() {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      Model small = new Model();
      List<IntVar> x = small.intVars("x", 4, 0, 1 + seed % 2);
      small.post(randomSum(random, x).le(6));
      IntExpr gain = randomSum(random, x);
      List<Result> best = small.bestSolutions(12, Objective.maximize(gain));
      assertEquals(
          small
              .solutions()
              .map(at -> at.value(gain))
              .sorted(Comparator.reverseOrder())
              .limit(12)
              .toList(),
          best.stream().map(RepeatedSearchTest::objective).toList());
      assertEquals(
          best.size(), best.stream().map(at -> at.solution().toString()).distinct().count());
      assertTrue(best.stream().allMatch(result -> result.status() == Status.OPTIMAL));
    }
  }

  @Test
  void onlyTheChosenVariablesMakeSolutionsDistinct() {
    IntVar trucks = model.intVar("trucks", 0, 6);
    IntVar drivers = model.intVar("drivers", 0, 9);
    RealVar tonnes = model.realVar("tonnes", 31, 100);
    model.post(tonnes.le(trucks.times(7.5)).and(drivers.ge(trucks)));
    Objective cost = Objective.minimize(tonnes.times(0.8).plus(trucks.times(120)).plus(drivers));
    assertEquals(
        "[OPTIMAL 629.8, OPTIMAL 750.8]", model.bestSolutions(5, cost, List.of(trucks)).toString());
    assertEquals("[OPTIMAL 629.8, OPTIMAL 630.8]", model.bestSolutions(2, cost).toString());
    assertThrows(IllegalArgumentException.class, () -> model.bestSolutions(0, cost));
    assertEquals(
        List.of(Status.UNBOUNDED),
        model.bestSolutions(3, Objective.maximize(model.intVar("free"))).stream()
            .map(Result::status)
            .toList());
  }

  @Test
  void aLimitFillsTheListWithWhatWasSeen() {
    IntVar x = model.intVar("x", 0, 100);
    model.branchOn(List.of(x));
    model.setListener(
        solution -> {
          if (solution.value(x) == 2) {
            model.cancel();
          }
        });
    assertEquals(
        "[FEASIBLE 2, FEASIBLE 1, FEASIBLE 0, UNKNOWN]",
        model.bestSolutions(9, Objective.maximize(x)).toString());
  }

  @Test
  void lazyConstraintsGiveWhatPostedOnesDo() {
    for (int seed = 0; seed < 16; seed++) {
      Random random = new Random(seed);
      Model both = new Model();
      both.setThreads(1 + seed % 2);
      List<IntVar> x = both.intVars("x", 6, 0, 3);
      List<Constraint> rules =
          IntStream.range(0, 12).mapToObj(k -> randomSum(random, x).between(3, 25)).toList();
      Objective gain = Objective.maximize(randomSum(random, x));
      List<Solution> shown = new ArrayList<>();
      both.setListener(shown::add);
      both.setLazyConstraints(
          at -> rules.stream().filter(rule -> !at.holds(rule)).limit(1).toList());
      String lazily = both.bestSolutions(2, gain) + " " + both.solve().status();
      assertTrue(shown.stream().allMatch(at -> at.holds(Constraint.all(rules))));
      both.setLazyConstraints(null);
      rules.forEach(both::post);
      assertEquals(both.bestSolutions(2, gain) + " " + both.solve().status(), lazily);
    }
  }

  @Test
  void aLazyConflictIsExplainedAndALazyOptimumHasDuals() {
    RealVar x = model.realVar("x", 0, 10);
    model.setLazyConstraints(at -> List.of(x.le(4)));
    assertEquals("{lazy constraint 1=3}", model.maximize(x.times(3)).duals().toString());
    assertThrows(IllegalStateException.class, model::count);
    Constraint large = x.ge(5);
    model.setAssumptions(List.of(large));
    assertEquals(Status.INFEASIBLE, model.solve().status());
    assertEquals(List.of("assumption 1: x >= 5", "lazy constraint 1: x <= 4"), model.why());
    assertEquals(Optional.of(List.of(large)), model.conflictingAssumptions());
  }

  @Test
  void anUnboundedRelaxationProvesNothing() {
    RealVar x = model.realVar("x", 0, Double.POSITIVE_INFINITY);
    model.setLazyConstraints(at -> List.of(x.le(1e9)));
    Result result = model.maximize(x);
    assertTrue(List.of(Status.FEASIBLE, Status.OPTIMAL).contains(result.status()));
    assertTrue(result.value(x).compareTo(Rational.of(1e9)) <= 0);
  }

  @Test
  void aLimitNeverLeavesARejectedCandidate() {
    IntVar x = model.intVar("x", 0, 100);
    model.branchOn(List.of(x));
    model.setLazyConstraints(
        at -> {
          if (at.value(x) == 3) {
            model.cancel();
          }
          return List.of(x.ne(1), x.ne(3));
        });
    Result stopped = model.maximize(x);
    assertEquals("FEASIBLE 2", stopped.toString());
    assertEquals(Optional.of(Limit.CANCELLATION), stopped.stoppedBy());
    model.setSolutionLimit(2);
    assertEquals("FEASIBLE 2, stopped at the limit on solutions", model.maximize(x).toString());
  }
}
