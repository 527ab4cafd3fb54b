package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The variables, functions and constraints that are built from others, and how all of them print.
 */
class ModellingTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Model model = new Model();

  @Test
  void aBoundMayBeInfinite() {
    RealVar x = model.realVar("x", 0.5, INFINITY);
    IntVar n = model.intVar("n", -INFINITY, 7.5);
    assertEquals("OPTIMAL 0.5", model.minimize(x).toString());
    assertEquals(Status.UNBOUNDED, model.maximize(x).status());
    assertEquals("OPTIMAL 5.6", model.maximize(n.times(0.8)).toString());
    assertEquals(Status.UNBOUNDED, model.minimize(n).status());
    String before = model.toString();
    assertThrows(IllegalArgumentException.class, () -> model.realVar("y", Double.NaN, 1));
    assertThrows(IllegalArgumentException.class, () -> model.intVar("y", INFINITY, INFINITY));
    assertThrows(IllegalArgumentException.class, () -> model.intervalVar("y", 0, 9, -1));
    assertEquals(before, model.toString());
  }

  private static long count(int size, int high, Function<List<IntVar>, Constraint> constraint) {
    Model model = new Model();
    model.post(constraint.apply(model.intVars("x", size, 0, high)));
    return model.count();
  }

  @Test
  void positionsCanCountFromZero() {
    assertEquals(24, count(5, 4, ZeroBased::circuit));
    assertEquals(1 + 6 + 4 * 2 + 6, count(4, 3, ZeroBased::subcircuit));
    assertEquals(6, count(6, 2, x -> ZeroBased.inverse(x.subList(0, 3), x.subList(3, 6))));
    assertEquals(
        1, count(2, 1, x -> ZeroBased.binPacking(x, IntExpr.listOf(2, 3), IntExpr.listOf(3, 2))));
    IntVar position = model.intVar("position", -5, 5);
    RealVar price = model.realVar("price");
    model.post(ZeroBased.element(position, new long[] {7, 8, 7}, IntExpr.of(7)));
    model.post(
        ZeroBased.element(
            position, List.of(RealExpr.of(1.5), RealExpr.of(0), RealExpr.of(2.5)), price));
    assertEquals(
        Set.of("{position = 0, price = 1.5}", "{position = 2, price = 2.5}"),
        model.solutions().map(Solution::toString).collect(Collectors.toSet()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void anOrderedSetAllowsJustItsPatterns(int size) {
    Function<List<IntVar>, List<RealExpr>> reals =
        x -> x.stream().map(each -> each.minus(1).toReal()).toList();
    assertEquals(1 + 2 * size, count(size, 2, x -> Globals.sos1(reals.apply(x))));
    assertEquals(1 + 2 * size + 4 * (size - 1), count(size, 2, x -> Globals.sos2(reals.apply(x))));
  }

  @Test
  void aPiecewiseLinearFunctionHasItsExtremesAtItsPoints() {
    Random random = new Random(1);
    for (int round = 0; round < 40; round++) {
      List<Integer> xs = new ArrayList<>();
      for (int x = -6; x <= 6; x += 3) {
        xs.addAll(Collections.nCopies(random.nextInt(4) == 0 ? 2 : 1, x));
      }
      List<Integer> ys = xs.stream().map(x -> random.nextInt(19) - 9).toList();
      Model line = new Model();
      RealExpr y = line.realVar("x", -6, 6).piecewiseLinear(xs, ys);
      assertEquals("OPTIMAL " + Collections.min(ys), line.minimize(y).toString(), xs + " " + ys);
      for (int x = -6; x <= 6; x += 3) {
        int least = Math.min(ys.get(xs.indexOf(x)), ys.get(xs.lastIndexOf(x)));
        assertEquals("" + least, RealExpr.of(x).piecewiseLinear(xs, ys).toString());
      }
    }
    assertEquals(
        "-2", RealExpr.of(-1).piecewiseLinear(List.of(0, 1, 2), List.of(0, 2, 3)).toString());
    assertEquals(
        "4.5", RealExpr.of(3.5).piecewiseLinear(List.of(0, 1, 2), List.of(0, 2, 3)).toString());
    assertThrows(
        IllegalArgumentException.class,
        () -> RealExpr.of(0).piecewiseLinear(List.of(1, 0), List.of(0, 0)));
    assertThrows(
        IllegalArgumentException.class,
        () -> RealExpr.of(0).piecewiseLinear(List.of(0, 1), List.of(0)));
  }

  @Test
  void anAlternativeTakesOneOptionThatFits() {
    IntervalVar busy = model.intervalVar("busy", 0, 5, 5);
    IntervalVar task = IntervalVar.of(model.intVar("start", 0, 20), model.intVar("size", 0, 20));
    IntervalVar fast = model.optionalIntervalVar("fast", 0, 20, 2);
    IntervalVar slow = model.optionalIntervalVar("slow", 0, 20, 6);
    IntervalVar cramped = model.optionalIntervalVar("cramped", 0, 2, 3);
    model.post(Globals.alternative(task, List.of(fast, slow, cramped)));
    model.post(Globals.noOverlap(List.of(busy, fast)));
    Result best = model.minimize(task.end());
    assertEquals("OPTIMAL 6", best.toString());
    assertTrue(best.solution().orElseThrow().holds(slow.isPresent()));
    model.post(Globals.cumulative(List.of(busy, slow), IntExpr.listOf(2, 2), IntExpr.of(3)));
    assertEquals("OPTIMAL 7", model.minimize(task.end()).toString());
    model.post(fast.endsBefore(busy));
    assertEquals("OPTIMAL 11", model.minimize(task.end()).toString());
  }

  @Test
  void thingsPrintAsWhatTheyAre() {
    IntVar n = model.intVar("n", 0, 3);
    RealVar x = model.realVar("x", 0, INFINITY);
    BoolVar b = model.boolVar("b");
    assertEquals("0.5 * n - (x + 1)", n.times(0.5).minus(x.plus(1)).toString());
    assertEquals("(x + n) * x / (2 * x)", x.plus(n).times(x).divide(x.times(2)).toString());
    assertEquals("max(abs(-n), pow(n, 2))", n.negate().abs().max(n.pow(2)).toString());
    assertEquals(
        "(b != 1 or x < 2) and n in 1..2", b.implies(x.lt(2)).and(n.between(1, 2)).toString());
    assertEquals("element(n, [4, 5], b)", Globals.element(n, IntExpr.listOf(4, 5), b).toString());
    assertEquals("[n, n + 2) if b", IntervalVar.of(n, 2).presentIf(b).toString());
    model.post("link", x.le(n));
    assertEquals(
        "int n|real x|int b|the bounds of n: n in 0..3|the bounds of x: x >= 0|the bounds of b: b in 0..1|link: x <= n",
        model.toString().replace('\n', '|'));
    assertEquals(
        "{n = 3, x = 3, b = 1}", model.maximize(x.plus(b)).solution().orElseThrow().toString());
    assertTrue(model.progress().toString().endsWith("failures, objective 4, bound 4"));
  }

  @Test
  void aHugeExpressionIsCutShort() {
    IntExpr doubled = model.intVar("n");
    for (int i = 0; i < 100_000; i++) {
      doubled = doubled.plus(doubled);
    }
    assertTrue(doubled.toString().matches("n \\+ n .{9000,11000} \\.\\.\\."));
  }
}
