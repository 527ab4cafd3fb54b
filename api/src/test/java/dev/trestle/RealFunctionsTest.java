package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random functions of two reals with kinks, poles and holes, against plain evaluation. */
class RealFunctionsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 300);
  private static final int REACH = 3;
  private static final double TOLERANCE = 1e-6;

  /** An exact solution may lie on the edge of the domain, and rounding may take it just outside. */
  private static double asin(double x) {
    return Math.asin(Math.abs(Math.abs(x) - 1) < 1e-14 ? Math.signum(x) : x);
  }

  /** A term, and its value at a point: NaN where it is undefined. */
  private record Drawn(RealExpr term, DoubleBinaryOperator value) {
    Drawn map(UnaryOperator<RealExpr> build, DoubleUnaryOperator function) {
      return new Drawn(
          build.apply(term), (x, y) -> defined(function.applyAsDouble(value.applyAsDouble(x, y))));
    }

    Drawn with(Drawn other, BinaryOperator<RealExpr> build, DoubleBinaryOperator function) {
      return new Drawn(
          build.apply(term, other.term),
          (x, y) ->
              defined(
                  function.applyAsDouble(
                      value.applyAsDouble(x, y), other.value.applyAsDouble(x, y))));
    }

    private static double defined(double value) {
      return Double.isFinite(value) ? value : Double.NaN;
    }
  }

  private static final class Plane {
    final Model model = new Model();
    final RealVar x = model.realVar("x", -REACH, REACH);
    final RealVar y = model.realVar("y", -REACH, REACH);
    final Random random;

    Plane(long seed) {
      random = new Random(seed * 7919);
    }

    Drawn draw(int depth) {
      if (depth == 0) {
        double constant = (random.nextInt(9) - 4) / 2.0;
        return switch (random.nextInt(5)) {
          case 0, 1 -> new Drawn(x, (a, b) -> a);
          case 2, 3 -> new Drawn(y, (a, b) -> b);
          default -> new Drawn(RealExpr.of(constant), (a, b) -> constant);
        };
      }
      Drawn left = draw(depth - 1);
      Drawn right = draw(random.nextInt(depth));
      return switch (random.nextInt(14)) {
        case 0, 1 -> left.with(right, RealExpr::max, Math::max);
        case 2, 3 -> left.with(right, RealExpr::min, Math::min);
        case 4 -> left.map(RealExpr::abs, Math::abs);
        case 5 -> left.with(right, RealExpr::plus, Double::sum);
        case 6 -> left.with(right, RealExpr::minus, (a, b) -> a - b);
        case 7, 8 -> left.with(right, RealExpr::times, (a, b) -> a * b);
        case 9 -> left.with(right, RealExpr::divide, (a, b) -> a / b);
        case 10 -> left.map(RealExpr::sqrt, Math::sqrt);
        case 11 -> left.map(RealExpr::ln, Math::log);
        case 12 -> left.map(RealExpr::asin, RealFunctionsTest::asin);
        default -> left.with(right, RealExpr::pow, (a, b) -> Double.isNaN(a) ? a : Math.pow(a, b));
      };
    }

    double at(Drawn function, Result result) {
      return function.value.applyAsDouble(
          result.value(x).doubleValue(), result.value(y).doubleValue());
    }

    /** The values at the points of a grid where the function has one. */
    List<Double> samples(Drawn function) {
      List<Double> values = new ArrayList<>();
      for (double a = -REACH; a <= REACH; a += 0.25) {
        for (double b = -REACH; b <= REACH; b += 0.25) {
          values.add(function.value.applyAsDouble(a, b));
        }
      }
      values.removeIf(value -> value.isNaN());
      return values;
    }
  }

  @Test
  void aSolutionSatisfiesItsConstraintAndNoneIsLost() {
    Map<Status, Integer> counts = new EnumMap<>(Status.class);
    for (int seed = 0; seed < SEEDS; seed++) {
      Plane plane = new Plane(seed);
      Drawn function = plane.draw(3);
      double low = (plane.random.nextInt(41) - 20) / 10.0 + 0.03;
      double high = low + (seed % 3 == 0 ? 0 : 0.3);
      Constraint within = function.term.ge(low).and(function.term.le(high));
      // Under a connective, an undefined operation is guarded instead of required.
      plane.model.post(seed % 2 == 0 ? within : within.or(plane.x.times(plane.x).lt(-1)));
      Result result = plane.model.solve();
      String label = "seed " + seed + ": " + function.term;
      if (result.status() == Status.FEASIBLE) {
        assertEquals(
            (low + high) / 2, plane.at(function, result), (high - low) / 2 + TOLERANCE, label);
      } else if (plane.samples(function).stream().anyMatch(value -> low < value && value < high)) {
        assertNotEquals(Status.INFEASIBLE, result.status(), label);
      }
      counts.merge(result.status(), 1, Integer::sum);
    }
    assertTrue(
        counts.get(Status.FEASIBLE) > SEEDS / 3 && counts.get(Status.INFEASIBLE) > SEEDS / 10,
        counts.toString());
  }

  @Test
  void noSampleBeatsTheBoundOfAMinimum() {
    int optimal = 0;
    for (int seed = 0; seed < SEEDS / 5; seed++) {
      Plane plane = new Plane(seed);
      Drawn function = plane.draw(2);
      Result result = plane.model.minimize(function.term);
      String label = "seed " + seed + ": " + function.term;
      for (double sample : plane.samples(function)) {
        assertNotEquals(Status.INFEASIBLE, result.status(), label);
        assertTrue(
            result.bound().isEmpty() || result.bound().get().doubleValue() <= sample + TOLERANCE,
            label);
      }
      if (result.status() == Status.OPTIMAL) {
        double bound = result.bound().orElseThrow().doubleValue();
        assertEquals(bound, plane.at(function, result), TOLERANCE * (1 + Math.abs(bound)), label);
        optimal++;
      }
    }
    assertTrue(optimal > SEEDS / 10, optimal + " optimal");
  }

  @Test
  void onlyAConvexQuadraticIsClosedByItsTangent() {
    for (int seed = 0; seed < SEEDS / 15; seed++) {
      Plane plane = new Plane(seed);
      int[] k = plane.random.ints(4, -3, 4).toArray();
      RealExpr x = plane.x;
      RealExpr y = plane.y;
      Drawn form =
          new Drawn(
              RealExpr.sum(
                  List.of(
                      x.times(x).times(Math.abs(k[0])),
                      x.times(y).times(k[1]),
                      y.times(y).times(k[2]),
                      x.times(k[3]))),
              (a, b) -> Math.abs(k[0]) * a * a + k[1] * a * b + k[2] * b * b + k[3] * a);
      Result result = plane.model.minimize(form.term);
      double bound = result.bound().orElseThrow().doubleValue();
      assertEquals(bound, plane.at(form, result), TOLERANCE, "seed " + seed);
      assertTrue(bound <= Collections.min(plane.samples(form)), "seed " + seed);
    }
  }

  @Test
  void aConvexSumOfMagnitudesNeedsOneDive() {
    Model model = new Model();
    RealVar x = model.realVar("x");
    List<RealExpr> distances =
        IntStream.rangeClosed(-30, 30).mapToObj(i -> x.minus(i).abs()).toList();
    Result result = model.minimize(RealExpr.sum(distances));
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(Rational.of(30 * 31), result.objective().orElseThrow());
    assertTrue(result.nodes() <= 2 * distances.size(), result.nodes() + " nodes");
  }

  @Test
  void namedMagnitudesFollowTheRelaxation() {
    Model model = new Model();
    RealVar x = model.realVar("x");
    List<RealExpr> distances = new ArrayList<>();
    for (int i = -30; i <= 30; i++) {
      distances.add(model.realVar("d" + i));
      model.post(distances.get(i + 30).eq(x.minus(i).abs()));
    }
    Result result = model.minimize(RealExpr.sum(distances));
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(Rational.of(30 * 31), result.objective().orElseThrow());
    assertTrue(result.nodes() <= 20 * distances.size(), result.nodes() + " nodes");
  }

  /** A piecewise-linear term, either as it is or with each maximum written as a disjunction. */
  private static RealExpr pieces(
      Model model, List<RealVar> x, Random random, int depth, boolean disjunctive) {
    if (depth == 0) {
      return x.get(random.nextInt(x.size()))
          .times(random.nextInt(7) - 3)
          .plus(random.nextInt(7) - 3);
    }
    int kind = random.nextInt(4);
    RealExpr left = pieces(model, x, random, depth - 1, disjunctive);
    RealExpr right =
        kind == 1 ? left.negate() : pieces(model, x, random, random.nextInt(depth), disjunctive);
    if (kind == 0) {
      return left.minus(right);
    }
    if (!disjunctive) {
      return kind == 1 ? left.abs() : kind == 2 ? left.max(right) : left.min(right);
    }
    RealVar result = model.realVar("piece");
    Constraint leftWins = kind == 3 ? left.le(right) : left.ge(right);
    model.post(leftWins.and(result.eq(left)).or(leftWins.not().and(result.eq(right))));
    return result;
  }

  private static Result minimizePieces(long seed, boolean disjunctive) {
    Random random = new Random(seed * 7919);
    Model model = new Model();
    List<RealVar> x = List.of(model.realVar("x"), model.realVar("y"), model.realVar("z", -4, 4));
    for (int i = 0; i < 3; i++) {
      RealExpr left = pieces(model, x, random, random.nextInt(3), disjunctive);
      model.post(
          switch (random.nextInt(6)) {
            case 0 -> left.eq(1);
            case 1 -> left.ne(0);
            case 2 -> left.le(2);
            default -> left.lt(2);
          });
    }
    return model.minimize(pieces(model, x, random, random.nextInt(4), disjunctive));
  }

  @Test
  void piecewiseLinearProblemsAreDecidedExactly() {
    Map<Status, Integer> counts = new EnumMap<>(Status.class);
    for (int seed = 0; seed < SEEDS; seed++) {
      Result expected = minimizePieces(seed, true);
      Result actual = minimizePieces(seed, false);
      assertEquals(expected.status(), actual.status(), "seed " + seed);
      assertEquals(expected.bound(), actual.bound(), "seed " + seed);
      if (actual.status() == Status.OPTIMAL) {
        assertEquals(actual.bound(), actual.objective(), "seed " + seed);
      }
      counts.merge(actual.status(), 1, Integer::sum);
    }
    assertEquals(
        Set.of(Status.INFEASIBLE, Status.NOT_ATTAINED, Status.OPTIMAL, Status.UNBOUNDED),
        counts.keySet());
  }
}
