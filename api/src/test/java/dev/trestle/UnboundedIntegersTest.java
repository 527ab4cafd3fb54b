package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;

/** Linear models on which branching on single integers does not end. */
class UnboundedIntegersTest {
  private static final int TRIALS = Integer.getInteger("trials", 150);

  private final Model model = new Model();
  private final IntVar x = model.intVar("x");
  private final IntVar y = model.intVar("y");

  private static void assertOptimum(Rational expected, Result result) {
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(expected, result.objective().orElseThrow());
  }

  /** The strict row's boundary has no whole point, so it is no limit of solutions. */
  @Test
  void aStrictRowOverWideIntegersHasItsOptimumAttained() {
    for (int seed = 0; seed < 8; seed++) {
      Model model = new Model();
      RealVar x = model.realVar("x");
      RealVar y = model.realVar("y");
      IntVar m = model.intVar("m");
      IntVar n = model.intVar("n");
      model.post(m.ge(-30875789825488L).and(n.ge(0)));
      model.post(m.toReal().minus(x).minus(y).eq(229183972093720L));
      model.post(y.plus(n).eq(-8));
      model.post(x.times(-8).minus(n.times(2)).lt(54349500214945L));
      model.setSeed(seed);
      ModelAccess.get().setExecutor(model, new Threads(2, Duration.ZERO));
      Result result = model.minimize(x.times(24));
      assertEquals(Status.OPTIMAL, result.status(), "seed " + seed);
      assertEquals(Rational.of(24 * -57446902405334L), result.objective().orElseThrow());
    }
  }

  @Test
  void refutesAStrictRow() {
    IntVar z = model.intVar("z");
    RealVar r = model.realVar("r");
    model.post(r.eq(x.plus(y)));
    model.post(r.plus(y).plus(z).le(2));
    model.post(r.times(2).minus(x).plus(z).gt(2));
    assertEquals(Status.INFEASIBLE, model.solve().status());
  }

  @Test
  void refutesParityUnderIndicators() {
    BoolVar on = model.boolVar("on");
    model.post(on.eq(0).implies(x.times(2).minus(y.times(2)).eq(1)));
    model.post(on.eq(1).implies(x.times(3).minus(y.times(3)).eq(1)));
    assertEquals(Status.INFEASIBLE, model.solve().status());
    assertEquals(Status.INFEASIBLE, model.minimize(x).status());
  }

  @Test
  void closesTheGapOfALatticeRowWithAReal() {
    RealVar r = model.realVar("r");
    model.post(r.ge(0));
    model.post(r.negate().plus(y).le(1));
    model.post(r.plus(x).minus(y.times(6)).between(Rational.of(7, 3), 3));
    assertOptimum(Rational.of(3), model.minimize(r.times(3).plus(x).minus(y.times(6))));
  }

  @Test
  void findsAFarSolutionOfAThinCone() {
    model.post(x.times(1_000_003).lt(y.times(1_000_000)));
    model.post(x.times(1_000_002).gt(y.times(999_999)));
    model.post(y.ge(1));
    Solution solution = model.solve().solution().orElseThrow();
    assertEquals(List.of(), model.violations(solution));
  }

  @Test
  void aHintOrAnEarlierSolveHidesNoRay() {
    for (int extra : new int[] {0, 150}) {
      Model wide = new Model();
      IntVar a = wide.intVar("a");
      IntVar b = wide.intVar("b");
      RealVar c = wide.realVar("c");
      List<BoolVar> others = wide.boolVars("other", extra);
      wide.post(c.ge(0));
      wide.post(c.plus(a.times(2).minus(b.times(3))).le(1_000_000_000));
      RealExpr cost = c.plus(a).plus(b).plus(IntExpr.sum(others));
      wide.hint(a, -1_000_000_000);
      wide.hint(b, -1_000_000_000);
      wide.hint(c, 0);
      others.forEach(other -> wide.hint(other, 0));
      assertEquals(Status.UNBOUNDED, wide.minimize(cost).status());
      wide.clearHints();
      assertEquals(Status.UNBOUNDED, wide.minimize(cost).status());
      wide.post(a.le(b.plus(7)));
      assertEquals(Status.UNBOUNDED, wide.minimize(cost).status());
    }
  }

  @Test
  void reifiedRowsHideNoRay() {
    model.post(x.times(2).minus(y.times(3)).le(1_000_000_000).toInt().eq(1));
    model.post(x.times(7).minus(y.times(5)).ge(3).toInt().ge(1));
    assertEquals(Status.UNBOUNDED, model.maximize(x.plus(y)).status());
  }

  @Test
  void tellsAnInfimumFromAMinimum() {
    RealVar r = model.realVar("r");
    model.post(r.gt(x.times(6).minus(y.times(10)).toReal()));
    model.post(x.times(9).minus(y.times(15)).ge(1));
    Result result = model.minimize(r);
    assertEquals(Status.NOT_ATTAINED, result.status());
    assertEquals(Rational.of(2), result.bound().orElseThrow());
  }

  /** An expression, and its value at a point of a box. */
  private record Number(IntExpr expression, ToLongFunction<long[]> value) {}

  private record Formula(Constraint constraint, Predicate<long[]> truth) {}

  /** Three sums of integers that range over a small box, and leave the integers unbounded. */
  private static final class HiddenBox {
    final Model model = new Model();
    final List<IntExpr> sums = new ArrayList<>();
    final Random random;

    HiddenBox(Random random) {
      this.random = random;
      for (int i = 0; i < 5; i++) {
        sums.add(model.intVar("x" + i));
      }
      // Each step keeps the lattice, so the sums take all whole values independently.
      int size = random.nextBoolean() ? 4 : 3000;
      for (int step = 0; step < 10; step++) {
        IntExpr other = sums.get((step + 1 + random.nextInt(4)) % 5);
        sums.set(step % 5, sums.get(step % 5).plus(other.times(random.nextInt(-size, size))));
      }
      sums.subList(0, 3).forEach(sum -> model.post(sum.between(-2, 2)));
      model.post(sums.get(3).ge(sums.get(0).times(1000)));
    }

    Number sum() {
      long[] weights = random.longs(3, -4, 5).toArray();
      return new Number(
          IntExpr.weightedSum(weights, sums.subList(0, 3)),
          p -> weights[0] * p[0] + weights[1] * p[1] + weights[2] * p[2]);
    }

    Number number() {
      Number a = sum();
      Number b = sum();
      IntExpr e = a.expression;
      ToLongFunction<long[]> f = a.value;
      long k = random.nextInt(2, 5) * (random.nextBoolean() ? 1L : -1L);
      return switch (random.nextInt(16)) {
        case 0 -> new Number(e.abs(), p -> Math.abs(f.applyAsLong(p)));
        case 1 ->
            new Number(
                e.min(b.expression), p -> Math.min(f.applyAsLong(p), b.value.applyAsLong(p)));
        case 2 -> new Number(e.mod(k), p -> Math.floorMod(f.applyAsLong(p), k));
        case 3 -> new Number(e.div(k), p -> Math.floorDiv(f.applyAsLong(p), k));
        case 4 -> new Number(e.remainder(k), p -> f.applyAsLong(p) % k);
        case 5 -> new Number(e.toReal().divide(k).trunc(), p -> f.applyAsLong(p) / k);
        case 6 ->
            new Number(e.toReal().divide(2).round(), p -> f.applyAsLong(p) - f.applyAsLong(p) / 2);
        case 7 -> new Number(e.gt(k).toInt(), p -> f.applyAsLong(p) > k ? 1 : 0);
        default -> a;
      };
    }

    Formula formula(int depth) {
      if (depth > 0 && random.nextBoolean()) {
        Formula a = formula(depth - 1);
        Formula b = formula(depth - 1);
        return switch (random.nextInt(3)) {
          case 0 -> new Formula(a.constraint.or(b.constraint), a.truth.or(b.truth));
          case 1 ->
              new Formula(a.constraint.and(b.constraint).not(), a.truth.and(b.truth).negate());
          default ->
              new Formula(a.constraint.iff(b.constraint), p -> a.truth.test(p) == b.truth.test(p));
        };
      }
      Number a = number();
      long k = random.nextInt(-3, 4);
      return switch (random.nextInt(4)) {
        case 0 -> new Formula(a.expression.eq(k), p -> a.value.applyAsLong(p) == k);
        case 1 -> new Formula(a.expression.toReal().lt(k), p -> a.value.applyAsLong(p) < k);
        case 2 -> new Formula(a.expression.ge(k), p -> a.value.applyAsLong(p) >= k);
        default ->
            new Formula(
                a.expression.in(k, k + 2), p -> Math.abs(a.value.applyAsLong(p) - k - 1) == 1);
      };
    }
  }

  @Test
  void agreesWithEnumerationOfAHiddenBox() {
    int feasible = 0;
    for (int seed = 0; seed < TRIALS; seed++) {
      HiddenBox box = new HiddenBox(new Random(seed * 7919L));
      List<long[]> points = new ArrayList<>();
      for (int i = 0; i < 125; i++) {
        points.add(new long[] {i % 5 - 2, i / 5 % 5 - 2, i / 25 - 2});
      }
      for (Formula formula : Arrays.asList(box.formula(0), box.formula(1), box.formula(2))) {
        box.model.post(formula.constraint);
        points.removeIf(formula.truth.negate());
      }
      Number cost = box.number();
      RealVar third = box.model.realVar("third");
      RealExpr excess = third.times(3).minus(cost.expression);
      box.model.post(seed % 4 == 1 ? excess.gt(0) : excess.ge(0));
      Result result =
          switch (seed % 4) {
            case 0, 1 -> box.model.minimize(third);
            case 2 -> box.model.maximize(box.sums.get(3).plus(cost.expression));
            default -> box.model.solve();
          };
      Status expected =
          List.of(Status.OPTIMAL, Status.NOT_ATTAINED, Status.UNBOUNDED, Status.FEASIBLE)
              .get(seed % 4);
      assertEquals(
          points.isEmpty() ? Status.INFEASIBLE : expected, result.status(), "seed " + seed);
      if (!points.isEmpty() && seed % 4 < 2) {
        long least = points.stream().mapToLong(cost.value).min().orElseThrow();
        assertEquals(Rational.of(least, 3), result.bound().orElseThrow(), "seed " + seed);
        feasible++;
      }
    }
    assertTrue(feasible > TRIALS / 10);
  }
}
