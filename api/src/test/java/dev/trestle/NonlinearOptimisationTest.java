package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Non-linear optima against samples, enumeration and the conditions for a convex minimum. */
class NonlinearOptimisationTest {
  private static final int SEEDS = Integer.getInteger("seeds", 24);

  /** A term, and its value at a point. */
  private record Drawn(RealExpr term, ToDoubleFunction<double[]> value) {
    Drawn map(UnaryOperator<RealExpr> build, DoubleUnaryOperator function) {
      return new Drawn(build.apply(term), x -> function.applyAsDouble(value.applyAsDouble(x)));
    }

    Drawn plus(Drawn other) {
      return new Drawn(
          term.plus(other.term), x -> value.applyAsDouble(x) + other.value.applyAsDouble(x));
    }

    Drawn times(Drawn other) {
      return new Drawn(
          term.times(other.term), x -> value.applyAsDouble(x) * other.value.applyAsDouble(x));
    }

    Drawn times(int factor) {
      return map(t -> t.times(factor), v -> v * factor);
    }
  }

  private static Drawn affine(Random random, List<? extends RealExpr> variables) {
    int constant = random.nextInt(7) - 3;
    Drawn sum = new Drawn(RealExpr.of(constant), x -> constant);
    for (int j = 0; j < variables.size(); j++) {
      int position = j;
      sum = sum.plus(new Drawn(variables.get(j), x -> x[position]).times(random.nextInt(7) - 3));
    }
    return sum;
  }

  private static Drawn smooth(Random random, List<? extends RealExpr> variables, int depth) {
    if (depth == 0) {
      int j = random.nextInt(variables.size());
      return random.nextInt(3) == 0
          ? affine(random, variables)
          : new Drawn(variables.get(j), x -> x[j]);
    }
    Drawn left = smooth(random, variables, depth - 1);
    Drawn right = smooth(random, variables, random.nextInt(depth));
    return switch (random.nextInt(12)) {
      case 0, 1, 2 -> left.plus(right.times(random.nextInt(7) - 3));
      case 3, 4 -> left.times(right);
      case 5 -> left.map(t -> t.pow(2), v -> v * v);
      case 6 -> left.map(t -> t.pow(3), v -> v * v * v);
      case 7 ->
          left.times(right.map(t -> RealExpr.of(1).divide(t), v -> v == 0 ? Double.NaN : 1 / v));
      case 8 -> left.map(RealExpr::exp, Math::exp);
      case 9 -> left.map(RealExpr::ln, v -> v > 0 ? Math.log(v) : Double.NaN).times(right);
      case 10 -> left.map(RealExpr::sqrt, Math::sqrt);
      default -> left.map(RealExpr::sin, Math::sin);
    };
  }

  private static Drawn squares(Random random, List<? extends RealExpr> variables, int count) {
    Drawn sum = affine(random, variables);
    for (int k = 0; k < count; k++) {
      Drawn form = affine(random, variables);
      sum = sum.plus(form.times(form));
    }
    return sum;
  }

  private static void assertNoSampleBeats(Result result, double sample, String label) {
    assertNotEquals(Status.INFEASIBLE, result.status(), label);
    assertTrue(
        result.bound().isEmpty()
            || result.bound().get().doubleValue() <= sample + 1e-7 * (1 + Math.abs(sample)),
        label + ": " + sample + " under " + result.bound());
  }

  @Test
  void noBoundExceedsASampleOnOpenAndUnboundedDomains() {
    int decided = 0;
    for (int seed = 0; seed < 2 * SEEDS; seed++) {
      Random random = new Random(seed * 7919L);
      Model model = new Model();
      List<RealVar> x = Stream.generate(() -> model.realVar("x")).limit(1 + seed % 2).toList();
      boolean positive = random.nextBoolean();
      x.forEach(variable -> model.post(positive ? variable.gt(0) : variable.le(4)));
      Drawn cost = smooth(random, x, 2).plus(smooth(random, x, 1).map(t -> t.pow(2), v -> v * v));
      Result result = model.minimize(cost.term);
      for (int k = 0; k < 2000; k++) {
        double[] point =
            random
                .doubles(x.size(), -6, 4)
                .map(u -> positive ? Math.exp(u) : 4 - Math.exp(u))
                .toArray();
        double sample = cost.value.applyAsDouble(point);
        if (Double.isFinite(sample)) {
          assertNoSampleBeats(result, sample, "seed " + seed);
        }
      }
      decided += result.status() == Status.FEASIBLE || result.status() == Status.UNKNOWN ? 0 : 1;
    }
    assertTrue(decided > SEEDS, decided + " decided");
  }

  @Test
  void noBoundExceedsASampleUnderConstraints() {
    int optimal = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed * 7919L);
      Model model = new Model();
      List<RealVar> x =
          Stream.generate(() -> model.realVar("x", -2, 3)).limit(2 + seed % 3).toList();
      Drawn row =
          seed % 2 == 0
              ? affine(random, x)
              : affine(random, x).times(affine(random, x)).plus(squares(random, x, 1));
      Drawn cost =
          affine(random, x)
              .times(affine(random, x))
              .plus(
                  seed % 4 < 2
                      ? squares(random, x, 2).times(-1)
                      : affine(random, x).map(RealExpr::sin, Math::sin));
      model.post(row.term.le(2));
      Result result = model.minimize(cost.term);
      for (int k = 0; k < 4000; k++) {
        double[] point =
            random.doubles(x.size(), -4, 5).map(u -> Math.max(-2, Math.min(3, u))).toArray();
        if (row.value.applyAsDouble(point) <= 2) {
          assertNoSampleBeats(result, cost.value.applyAsDouble(point), "seed " + seed);
        }
      }
      if (result.status() == Status.OPTIMAL) {
        double[] point =
            x.stream().mapToDouble(variable -> result.value(variable).doubleValue()).toArray();
        assertEquals(
            cost.value.applyAsDouble(point),
            result.bound().orElseThrow().doubleValue(),
            1e-6,
            "seed " + seed);
        assertTrue(row.value.applyAsDouble(point) <= 2 + 1e-9, "seed " + seed);
        optimal++;
      }
    }
    assertTrue(optimal > 0.8 * SEEDS, optimal + " optimal");
  }

  /**
   * A point of a convex programme is optimal if it is so for the tangent there, which the simplex
   * can tell.
   */
  @Test
  void aConvexQuadraticOptimumIsExact() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed * 7919L);
      Model model = new Model();
      List<RealVar> x = Stream.generate(() -> model.realVar("x")).limit(2 + seed % 9).toList();
      x.forEach(variable -> model.post(variable.ge(-random.nextInt(3))));
      for (int row = random.nextInt(x.size()); row > 0; row--) {
        RealExpr sum = affine(random, x).term;
        model.post(row % 3 == 0 ? sum.eq(0) : sum.le(3));
      }
      RealExpr linear = affine(random, x).term;
      List<RealExpr> forms =
          Stream.generate(() -> affine(random, x).term)
              .limit(1 + random.nextInt(x.size()))
              .toList();
      Result result =
          model.minimize(
              linear.plus(RealExpr.sum(forms.stream().map(form -> form.times(form)).toList())));
      if (result.status() == Status.OPTIMAL) {
        RealExpr tangent =
            linear.plus(
                RealExpr.sum(
                    forms.stream()
                        .map(
                            form ->
                                form.times(2).minus(result.value(form)).times(result.value(form)))
                        .toList()));
        assertEquals(result.objective(), result.bound(), "seed " + seed);
        assertEquals(result.objective(), model.minimize(tangent).objective(), "seed " + seed);
      } else {
        // It is unbounded only along a ray on which no form changes.
        result
            .solution()
            .ifPresent(start -> forms.forEach(form -> model.post(form.eq(start.value(form)))));
        assertEquals(result.status(), model.minimize(linear).status(), "seed " + seed);
      }
    }
  }

  @Test
  void aMaximumUnderANegationIsNotOverstated() {
    Model model = new Model();
    RealVar x = model.realVar("x", 0, 5);
    model.post(x.max(x.times(2)).lt(2).and(x.lt(4)).not());
    assertEquals(Optional.of(Rational.ONE), model.minimize(x.times(x)).objective());
  }

  private static Result mixed(int seed, int[] fixed) {
    Random random = new Random(seed * 7919L);
    Model model = new Model();
    List<RealExpr> x =
        new ArrayList<>(List.of(model.realVar("x", -3, 3), model.realVar("y", 0, 3)));
    for (int j = 0; j < 2; j++) {
      x.add(fixed == null ? model.intVar("i", -1, 2).toReal() : RealExpr.of(fixed[j]));
    }
    model.post((seed % 3 == 1 ? squares(random, x, 1) : affine(random, x)).term.le(1));
    return model.minimize(
        squares(random, x, 3).term.plus(x.get(0).times(x.get(2)).times(seed % 3 == 2 ? 20 : 0)));
  }

  @Test
  void anOptimumWithIntegersIsTheBestOfTheirAssignments() {
    for (int seed = 0; seed < SEEDS / 2; seed++) {
      double best = Double.POSITIVE_INFINITY;
      for (int k = 0; k < 16; k++) {
        best =
            Math.min(
                best,
                mixed(seed, new int[] {k / 4 - 1, k % 4 - 1})
                    .objective()
                    .map(Rational::doubleValue)
                    .orElse(best));
      }
      Result result = mixed(seed, null);
      assertEquals(
          Double.isFinite(best) ? Status.OPTIMAL : Status.INFEASIBLE,
          result.status(),
          "seed " + seed);
      assertEquals(
          best,
          result.objective().map(Rational::doubleValue).orElse(Double.POSITIVE_INFINITY),
          1e-7,
          "seed " + seed);
    }
  }

  /**
   * The real has no bounds, so it has no grid cell for the search that learns to split. Only branch
   * and bound on the whole programme can prove this optimum.
   */
  @Test
  void anOptimumWithAnIntegerAndAFreeRealIsProved() {
    Model model = new Model();
    IntVar count = model.intVar("count", 1, 30);
    RealExpr x = count.toReal();
    RealVar y = model.realVar("y");
    RealExpr square = y.times(y);
    Result result =
        model.minimize(
            square
                .times(square)
                .minus(x.times(square))
                .plus(x.times(x).times(0.3))
                .minus(x)
                .plus(y));
    double best = Double.POSITIVE_INFINITY;
    for (int a = 1; a <= 30; a++) {
      for (double b = -5; b < 5; b += 1e-4) {
        best = Math.min(best, b * b * (b * b - a) + 0.3 * a * a - a + b);
      }
    }
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(best, result.objective().orElseThrow().doubleValue(), 1e-6);
  }
}
