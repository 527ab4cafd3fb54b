package dev.trestle.real.convex;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProgramBuilder;
import dev.trestle.real.nlp.Row;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each rule of convexity on its usual cases, and all of them against sampled points. */
class CompositionRulesTest {
  private static final int SEEDS = Integer.getInteger("seeds", 1500);

  /** Builds terms in {@code x, y > 0} and in {@code u, v} of either sign. */
  private static final class Terms {
    final ProgramBuilder builder = new ProgramBuilder();
    final LinearForm<Expression> x = builder.newVariable(false);
    final LinearForm<Expression> y = builder.newVariable(false);
    final LinearForm<Expression> u = builder.newVariable(false);
    final LinearForm<Expression> v = builder.newVariable(false);

    Terms() {
      builder.require(x, Relation.GT);
      builder.require(y, Relation.GT);
    }

    LinearForm<Expression> number(int value) {
      return LinearForm.constant(Rational.of(value));
    }

    LinearForm<Expression> times(LinearForm<Expression> a, LinearForm<Expression> b) {
      return builder.multiply(a, b);
    }

    LinearForm<Expression> over(LinearForm<Expression> a, LinearForm<Expression> b) {
      return builder.divide(a, b);
    }

    LinearForm<Expression> power(LinearForm<Expression> a, int above, int below) {
      return builder.apply(new Power(Rational.of(above, below)), a);
    }

    LinearForm<Expression> square(LinearForm<Expression> a) {
      return power(a, 2, 1);
    }

    LinearForm<Expression> exp(LinearForm<Expression> a) {
      return builder.apply(Elementary.EXP, a);
    }

    LinearForm<Expression> ln(LinearForm<Expression> a) {
      return builder.apply(Elementary.LN, a);
    }

    /** {@code u^2 + weight u v + v^2}. */
    LinearForm<Expression> form(int weight) {
      return square(u).plus(times(u, v), Rational.of(weight)).plus(square(v));
    }

    LinearForm<Expression> sigmoid() {
      return over(number(1), exp(u.minus(v)).plus(Rational.ONE));
    }

    LinearForm<Expression> random(Random random, int depth) {
      if (depth == 0) {
        return List.of(
                x,
                y,
                x,
                y,
                u,
                v,
                x.plus(y),
                u.minus(v),
                x.plus(Rational.ONE),
                y.negate(),
                form(1),
                form(3))
            .get(random.nextInt(12));
      }
      LinearForm<Expression> a = random(random, depth - 1);
      LinearForm<Expression> b = random(random, random.nextInt(depth));
      return switch (random.nextInt(12)) {
        case 0, 1 -> a.plus(b, Rational.of(random.nextInt(4) - 1));
        case 2 -> a.times(Rational.of(random.nextBoolean() ? 1 : -1)).plus(Rational.ONE);
        case 3, 4 -> times(a, b);
        case 5 -> over(a, b);
        case 6 -> over(number(1), a);
        case 7, 8 -> power(a, 1 + random.nextInt(4), 1 + random.nextInt(4));
        case 9 -> exp(a);
        case 10 -> ln(a);
        default ->
            times(
                x,
                builder.apply(
                    List.of(Elementary.EXP, Elementary.LN, Power.SQUARE_ROOT, Elementary.ATAN)
                        .get(random.nextInt(4)),
                    over(b, x).plus(Rational.ONE)));
      };
    }
  }

  private static NonlinearProgram program(Function<Terms, LinearForm<Expression>> objective) {
    Terms terms = new Terms();
    return terms.builder.build(objective.apply(terms), List.of());
  }

  private static Convexity convexity(NonlinearProgram program) {
    return new Convexity(program, program.box(), Limits.none());
  }

  private static double[] sample(Random random) {
    return new double[] {
      Math.exp(random.nextGaussian()),
      Math.exp(random.nextGaussian()),
      2 * random.nextGaussian(),
      2 * random.nextGaussian()
    };
  }

  private static Interval at(NonlinearProgram program, Expression node, double[] point) {
    Interval value =
        program
            .enclose(Arrays.stream(point).mapToObj(Interval::point).toArray(Interval[]::new))[
            node.index()];
    return value.isEmpty() ? Interval.ALL : value;
  }

  /** No chord lies below the graph and no tangent above it, where the node is defined. */
  private static void assertConvex(
      NonlinearProgram program, Expression node, int sign, String label) {
    Random random = new Random(1);
    for (int k = 0; k < 30; k++) {
      double[] a = sample(random);
      double[] b = sample(random);
      double[] middle = new double[a.length];
      Arrays.setAll(middle, j -> (a[j] + b[j]) / 2);
      Interval first = at(program, node, a).times(sign);
      Interval last = at(program, node, b).times(sign);
      Interval between = at(program, node, middle).times(sign);
      if (first.isFinite() && last.isFinite() && between.isFinite()) {
        double noise = 1e-9 * (1 + first.magnitude() + last.magnitude());
        assertTrue(between.low() <= (first.high() + last.high()) / 2 + noise, label);
        Interval[] box = new Interval[a.length];
        Arrays.setAll(box, j -> Interval.point(a[j]).hull(Interval.point(b[j])));
        LinearForm<Expression> cut = new Tangents(program, a).below(node, sign, box);
        assertTrue(
            cut == null
                || cut.valueAt(x -> Rounding.exactly(b[x.index()]))
                        .compareTo(Rounding.exactly(last.high()))
                    <= 0,
            label);
      }
    }
  }

  @Test
  void theUsualConvexFunctionsAreRecognised() {
    Map<String, Function<Terms, LinearForm<Expression>>> cases = new LinkedHashMap<>();
    cases.put("norm", t -> t.power(t.square(t.u).plus(t.square(t.v.minus(t.x))), 1, 2));
    cases.put("norm by a matrix", t -> t.power(t.form(1).plus(Rational.ONE), 1, 2));
    cases.put("4-norm", t -> t.power(t.power(t.u, 4, 1).plus(t.power(t.v, 4, 1)), 1, 4));
    cases.put("log-sum-exp", t -> t.ln(t.exp(t.u).plus(t.exp(t.square(t.v)))));
    cases.put("logistic loss", t -> t.ln(t.exp(t.u).plus(Rational.ONE)));
    cases.put(
        "cross entropy",
        t -> t.ln(t.sigmoid()).plus(t.ln(t.number(1).minus(t.sigmoid()))).negate());
    cases.put("entropy", t -> t.times(t.x, t.ln(t.x)));
    cases.put("relative entropy", t -> t.times(t.x, t.ln(t.over(t.x, t.y))));
    cases.put("perspective", t -> t.times(t.x, t.exp(t.over(t.u, t.x))));
    cases.put("quadratic over linear", t -> t.over(t.form(-2), t.x.plus(t.y)));
    cases.put("cube over product", t -> t.over(t.power(t.x.plus(t.y), 3, 1), t.times(t.x, t.y)));
    cases.put("geometric mean", t -> t.power(t.times(t.x, t.y), 1, 2).negate());
    cases.put("Cobb-Douglas", t -> t.times(t.power(t.x, 1, 3), t.power(t.y, 2, 3)).negate());
    cases.put(
        "harmonic mean",
        t -> t.over(t.number(-1), t.over(t.number(1), t.x).plus(t.over(t.number(1), t.y))));
    cases.put("reciprocal monomial", t -> t.over(t.exp(t.u), t.times(t.x, t.square(t.y))));
    cases.put("saturation", t -> t.over(t.x, t.x.plus(Rational.ONE)).negate());
    cases.forEach(
        (name, objective) -> {
          NonlinearProgram program = convexity(program(objective)).withoutImpliedRows();
          assertTrue(convexity(program).isConvexProgram(), name);
          assertConvex(program, program.objective(), 1, name);
        });
  }

  @Test
  void theirNearMissesAreNot() {
    List<Function<Terms, LinearForm<Expression>>> cases =
        List.of(
            t -> t.power(t.form(3), 1, 2),
            t -> t.power(t.form(1).plus(Rational.of(-1)), 1, 2),
            t -> t.power(t.form(1), 49, 100),
            t -> t.ln(t.exp(t.u).plus(t.x)),
            t -> t.over(t.square(t.u), t.square(t.x)),
            t -> t.over(t.square(t.u), t.v),
            t -> t.times(t.power(t.x, 1, 2), t.power(t.y, 51, 100)),
            t -> t.times(t.u, t.exp(t.over(t.v, t.u))),
            t -> t.times(t.x, t.exp(t.over(t.u, t.y))),
            t -> t.over(t.x, t.y.plus(Rational.ONE)));
    for (int k = 0; k < 2 * cases.size(); k++) {
      NonlinearProgram program = program(cases.get(k / 2));
      assertFalse(
          convexity(program).isConvex(program.objective(), k % 2 == 0 ? 1 : -1), "case " + k / 2);
    }
  }

  @Test
  void whateverIsProvedOfRandomTermsHoldsAtSampledPoints() {
    int proved = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(7919L * seed * seed + seed);
      NonlinearProgram program = program(t -> t.random(random, 1 + random.nextInt(3)));
      Convexity convexity = convexity(program);
      for (int sign = -1; sign <= 1 && !program.infeasible(); sign += 2) {
        if (!program.objective().isLinear() && convexity.isConvex(program.objective(), sign)) {
          assertConvex(program, program.objective(), sign, "seed " + seed);
          proved++;
        }
      }
      List<Row> kept = convexity.withoutImpliedRows().rows();
      for (Row row : program.rows()) {
        Interval value = at(program, row.expression(), sample(random));
        assertTrue(
            kept.contains(row)
                || !value.isFinite()
                || !row.range().enclosure().intersect(value).isEmpty(),
            "seed " + seed);
      }
    }
    assertTrue(proved > SEEDS / 5, "only " + proved);
  }

  @Test
  void aGeometricMeanHasNoTangentAtTheOrigin() {
    NonlinearProgram program = program(t -> t.power(t.times(t.x, t.y), 1, 2));
    assertNull(new Tangents(program, new double[4]).below(program.objective(), -1, program.box()));
  }

  private static NonlinearProgram constrained(Function<Terms, LinearForm<Expression>> atMostZero) {
    return program(
        t -> {
          t.builder.require(atMostZero.apply(t), Relation.LE);
          return t.u;
        });
  }

  @Test
  void aConeIsRestatedByAConvexFunctionWithTheSameSolutions() {
    List<Function<Terms, LinearForm<Expression>>> cones =
        List.of(
            t -> t.form(0).minus(t.square(t.x)),
            t -> t.form(-1).plus(Rational.ONE).plus(t.square(t.x.plus(t.y)), Rational.of(-3)),
            t -> t.square(t.u).plus(t.times(t.x, t.y), Rational.of(-2)),
            t -> t.times(t.x, t.y).negate().plus(Rational.ONE));
    Random random = new Random(1);
    for (Function<Terms, LinearForm<Expression>> cone : cones) {
      NonlinearProgram program = constrained(cone);
      NonlinearProgram restated = new Cones(program, program.box(), Limits.none()).restated();
      assertNotSame(program, restated);
      assertTrue(convexity(restated).isConvexProgram());
      Row given = program.rows().get(0);
      Row row = restated.rows().get(0);
      assertConvex(restated, row.expression(), row.range().upper() == null ? -1 : 1, "a cone");
      for (int k = 0; k < 200; k++) {
        double[] point = sample(random);
        assertEquals(
            given.holdsOn(at(program, given.expression(), point)),
            row.holdsOn(at(restated, row.expression(), point)));
      }
    }
  }

  @Test
  void aTangentOfAConeCutsOffItsPointAndNoSolution() {
    Random random = new Random(1);
    NonlinearProgram program =
        constrained(t -> t.form(1).minus(t.times(t.x, t.y.plus(Rational.ONE))));
    Row row = program.rows().get(0);
    LinearForm<Expression> form =
        row.expression().form().times(Rational.of(row.range().upper() == null ? -1 : 1));
    NonlinearProgram cones =
        new Cones(program, program.box(), Limits.none()).functions(List.of(form));
    Interval[] box = {
      new Interval(0, 1e3), new Interval(0, 1e3), new Interval(-1e3, 1e3), new Interval(-1e3, 1e3)
    };
    Map<Boolean, List<double[]>> points =
        Stream.generate(() -> sample(random))
            .limit(100)
            .collect(
                Collectors.partitioningBy(
                    point -> row.holdsOn(at(program, row.expression(), point))));
    assertTrue(points.get(true).size() > 10 && points.get(false).size() > 10);
    for (double[] outside : points.get(false)) {
      LinearForm<Expression> cut =
          new Tangents(cones, outside).below(cones.outputs().get(0), 1, box);
      assertEquals(1, cut.valueAt(x -> Rounding.exactly(outside[x.index()])).signum());
      for (double[] inside : points.get(true)) {
        assertTrue(cut.valueAt(x -> Rounding.exactly(inside[x.index()])).signum() <= 0);
      }
    }
  }

  @Test
  void aDoubleConeOrAnIndefiniteSideIsNoCone() {
    List<Function<Terms, LinearForm<Expression>>> others =
        List.of(
            t -> t.square(t.x).minus(t.square(t.u)),
            t -> t.form(3).minus(t.square(t.x)),
            t -> t.form(0).plus(Rational.of(-1)).minus(t.square(t.x)),
            t -> t.square(t.u).minus(t.times(t.x, t.v)),
            t -> t.square(t.u).plus(t.v).minus(t.square(t.x)));
    for (Function<Terms, LinearForm<Expression>> other : others) {
      NonlinearProgram program = constrained(other);
      assertSame(program, new Cones(program, program.box(), Limits.none()).restated());
    }
  }
}
