package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hints, limits, assumptions, several objectives, duals and the log. */
class SolvingTest {
  private final Model model = new Model();

  /** A knapsack with several constraints, which takes a search. */
  private IntExpr knapsack(List<BoolVar> items) {
    Random random = new Random(3);
    for (int row = 0; row < 5; row++) {
      model.post(
          IntExpr.weightedSum(random.longs(items.size(), 100, 1000).toArray(), items)
              .le(250L * items.size()));
    }
    return IntExpr.weightedSum(random.longs(items.size(), 500, 600).toArray(), items);
  }

  @Test
  void aStopAtALimitIsNoProof() {
    IntExpr profit = knapsack(model.boolVars("x", 80));
    model.setGapLimit(0.2);
    Result near = model.maximize(profit);
    assertEquals(Status.FEASIBLE, near.status());
    assertEquals(Optional.of(Limit.GAP), near.stoppedBy());
    assertTrue(near.gap().orElseThrow() > 0 && near.gap().orElseThrow() <= 0.2);
    model.setGapLimit(0);
    model.setNodeLimit(20);
    assertEquals(Optional.of(Limit.NODES), model.maximize(profit).stoppedBy());
    assertThrows(SearchStoppedException.class, model::count);
    model.setNodeLimit(Long.MAX_VALUE);
    model.setSolutionLimit(2);
    List<Solution> seen = new ArrayList<>();
    model.setListener(seen::add);
    assertEquals(Optional.of(Limit.SOLUTIONS), model.maximize(profit).stoppedBy());
    assertEquals(2, seen.size());
    model.setListener(solution -> model.cancel());
    assertEquals(Optional.of(Limit.CANCELLATION), model.maximize(profit).stoppedBy());
    model.setTimeLimit(Duration.ZERO);
    assertEquals(Optional.of(Limit.TIME), model.maximize(profit).stoppedBy());
  }

  @Test
  void badSettingsAreRefusedAndChangeNothing() {
    IntVar n = model.intVar("n", 0, 5);
    RealVar x = model.realVar("x", 0, 1);
    assertEquals(
        "the hint 7 for n is outside its bounds: n in 0..5",
        assertThrows(IllegalArgumentException.class, () -> model.hint(n, 7)).getMessage());
    for (Runnable call :
        List.<Runnable>of(
            () -> model.hint(n.toReal(), 0.5),
            () -> model.hint(x, Double.NaN),
            () -> model.hint(x.plus(1), 1),
            () -> model.hint(new Model().intVar("other"), 1),
            () -> model.setAssumptions(List.of(new Model().boolVar("other").isTrue())),
            () -> model.setGapLimit(-0.1),
            () -> model.setNodeLimit(0),
            () -> model.setSolutionLimit(-1))) {
      assertThrows(IllegalArgumentException.class, call::run);
    }
    assertEquals("OPTIMAL 6", model.maximize(x.plus(n)).toString());
  }

  /** Each kind goes to another search: linear, integer, mixed, non-linear and prescribed. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void noHintChangesTheOptimumAndAWholeOneIsFoundFirst(int kind) {
    List<IntVar> n = model.intVars("n", 3, 0, 3);
    RealVar x = kind == 1 || kind == 4 ? null : model.realVar("x", 0, 2);
    model.post(IntExpr.sum(n).le(5));
    model.post(kind == 0 ? n.get(0).le(2) : Globals.allDifferent(n));
    IntExpr whole = IntExpr.weightedSum(new long[] {5, 3, -1}, n);
    Objective objective =
        x == null
            ? Objective.maximize(whole)
            : Objective.maximize(whole.plus(kind == 3 ? x.times(x) : x));
    if (kind == 4) {
      model.branchOn(n);
    }
    Result best = model.optimize(List.of(objective));
    List<Rational> seen = new ArrayList<>();
    model.setListener(solution -> seen.add(solution.value(objective.asReal())));
    for (int code = 0; code < 64; code += 1) {
      for (int i = 0; i < 3; i++) {
        model.hint(n.get(i), code >> (2 * i) & 3);
      }
      if (x != null) {
        model.hint(x, code % 3);
      }
      seen.clear();
      assertEquals(best.toString(), model.optimize(List.of(objective)).toString());
      assertEquals(seen.stream().distinct().sorted().toList(), seen);
    }
    model.hint(best.solution().orElseThrow());
    assertEquals(best.toString(), model.optimize(List.of(objective)).toString());
    model.setTimeLimit(Duration.ZERO);
    assertEquals(
        "FEASIBLE " + best.objective().orElseThrow(),
        model.optimize(List.of(objective)).toString());
  }

  @Test
  void aPartialHintIsCompleted() {
    List<IntVar> n = model.intVars("n", 8, 0, 7);
    model.post(Globals.allDifferent(n));
    model.hint(n.get(2), 6);
    model.hint(n.get(5), 1);
    Result result = model.solve();
    assertEquals(List.of(6L, 1L), List.of(result.value(n.get(2)), result.value(n.get(5))));
  }

  @Test
  void afterANewConstraintTheSearchStartsFromTheLastSolution() {
    List<IntVar> n = model.intVars("n", 8, 0, 20);
    model.post(Globals.allDifferent(n));
    Result best = model.maximize(IntExpr.weightedSum(new long[] {1, 0, 0, 0, 0, 0, 2, 3}, n));
    model.post(n.get(0).ge(1));
    assertEquals(
        best.solution().orElseThrow().toString(),
        model.solve().solution().orElseThrow().toString());
    model.post(n.get(0).le(17));
    assertEquals(20, model.solve().value(n.get(7)));
    model.branchOn(n);
    model.post(n.get(1).ge(0));
    assertEquals(1, model.solve().value(n.get(0)));
  }

  @Test
  void assumptionsHoldForAWhileAndTheirConflictIsMinimal() {
    IntVar n = model.intVar("n", 0, 9);
    RealVar x = model.realVar("x", 0, 9);
    model.post("link", x.ge(n));
    List<Constraint> wishes = List.of(n.ge(4), n.ne(5), x.le(8), x.lt(4));
    model.setAssumptions(wishes);
    assertEquals(Status.INFEASIBLE, model.solve().status());
    assertEquals(
        Optional.of(List.of(wishes.get(0), wishes.get(3))), model.conflictingAssumptions());
    assertEquals(List.of("link", "assumption 1: n >= 4", "assumption 4: x < 4"), model.why());
    model.setAssumptions(wishes.subList(0, 3));
    assertEquals("OPTIMAL 8", model.maximize(n).toString());
    assertEquals(4, model.count());
    assertEquals(Optional.empty(), model.conflictingAssumptions());
    model.post(n.gt(9));
    assertEquals(Optional.of(List.of()), model.conflictingAssumptions());
  }

  @Test
  void objectivesInOrderMatchEnumeration() {
    Random random = new Random(5);
    for (int round = 0; round < 25; round++) {
      Model small = new Model();
      List<IntVar> n = small.intVars("n", 4, 0, 3);
      Supplier<IntExpr> form = () -> IntExpr.weightedSum(random.longs(4, -1, 2).toArray(), n);
      small.post(round % 2 == 0 ? form.get().le(1) : Globals.allDifferent(n));
      List<IntExpr> goals = List.of(form.get(), form.get(), form.get());
      ToLongFunction<Solution> rank =
          found ->
              10_000 * found.value(goals.get(0))
                  - 100 * found.value(goals.get(1))
                  + found.value(goals.get(2));
      Result best =
          small.optimize(
              List.of(
                  Objective.minimize(goals.get(0)),
                  Objective.maximize(goals.get(1).times(0.5)),
                  Objective.minimize(goals.get(2))));
      assertEquals("OPTIMAL " + best.value(goals.get(0)), best.toString());
      assertEquals(
          small.solutions().mapToLong(rank).min().orElseThrow(),
          rank.applyAsLong(best.solution().orElseThrow()));
    }
  }

  @Test
  void dualsAreRatesOfTheRightSides() {
    RealVar doors = model.realVar("doors", 0, Double.POSITIVE_INFINITY);
    RealVar windows = model.realVar("windows", 0, Double.POSITIVE_INFINITY);
    RealVar gates = model.realVar("gates", 0, 5);
    model.post("frames", doors.le(4));
    model.post("glass", windows.times(2).le(12));
    model.post(
        "labour", RealExpr.of(18).ge(doors.times(3).plus(windows.times(2)).plus(gates.times(7))));
    RealExpr profit = doors.times(1).plus(windows.times(5)).plus(gates);
    Result best = model.maximize(profit);
    model.post("later", doors.le(1));
    assertEquals("{frames=0, glass=13/6, labour=-1/3}", best.duals().toString());
    assertEquals(Rational.of(-4, 3), best.duals().reducedCost(gates));
    assertThrows(IllegalArgumentException.class, () -> best.duals().value("later"));
    assertThrows(IllegalStateException.class, () -> model.solve().duals());
    model.post("curve", doors.abs().le(9));
    assertEquals(
        "there are no duals: in curve, abs(doors) is neither linear nor quadratic",
        assertThrows(IllegalStateException.class, () -> model.maximize(profit).duals())
            .getMessage());
  }

  /** Strong duality: the right sides and the values at their bounds, priced, give the optimum. */
  @Test
  void dualsPriceTheOptimumOfRandomProgrammes() {
    Random random = new Random(7);
    for (int round = 0; round < 60; round++) {
      Model lp = new Model();
      List<RealVar> x = lp.realVars("x", 5, -2, 3);
      Supplier<RealExpr> form =
          () -> RealExpr.weightedSum(random.ints(5, -3, 4).boxed().toList(), x);
      int[] sides = random.ints(4, 0, 4).toArray();
      lp.post("0", form.get().le(sides[0]));
      lp.post("1", form.get().le(sides[1]));
      lp.post("2", form.get().ge(-sides[2]));
      lp.post("3", form.get().eq(0));
      int sign = round % 2 == 0 ? 1 : -1;
      Result best = sign > 0 ? lp.minimize(form.get()) : lp.maximize(form.get());
      Duals duals = best.duals();
      assertTrue(sign * duals.value("0").signum() <= 0 && sign * duals.value("2").signum() >= 0);
      Rational total = Rational.ZERO;
      for (int row = 0; row < 3; row++) {
        total =
            total.add(
                duals.value("" + row).multiply(Rational.of(row == 2 ? -sides[2] : sides[row])));
      }
      for (RealVar column : x) {
        Rational cost = duals.reducedCost(column);
        total = total.add(cost.multiply(Rational.of(sign * cost.signum() > 0 ? -2 : 3)));
      }
      assertEquals(best.objective().orElseThrow(), total);
    }
  }

  @Test
  void theLogShowsEachSolutionAndTheEnd() {
    List<BoolVar> items = model.boolVars("x", 12);
    IntExpr profit = knapsack(items);
    items.forEach(item -> model.hint(item, 0));
    List<String> lines = new ArrayList<>();
    model.setLog(line -> lines.add(line.strip().replaceAll(" +", " ")));
    String best = model.maximize(profit).objective().orElseThrow().toString();
    assertEquals(
        List.of(
            "model: 12 integers, 0 reals, 17 constraints", "time best bound gap nodes found by"),
        lines.subList(0, 2));
    assertTrue(lines.get(2).endsWith("s 0 - - 0 hint"), lines.get(2));
    assertTrue(
        lines.get(lines.size() - 1).matches(".*s " + best + " " + best + " 0.00% \\d+ optimal"),
        lines.toString());
  }
}
