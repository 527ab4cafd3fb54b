package dev.trestle.real.spatial;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.Estimate;
import dev.trestle.real.nlp.ExactValues;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.InteriorPoint;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProgramBuilder;
import dev.trestle.real.nlp.ProvedPoint;
import dev.trestle.real.nlp.Substitution;
import dev.trestle.real.search.Witness;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a ray of solutions on which the objective falls without bound. Local minima within two
 * large boxes suggest its direction, which is rounded to fractions. {@link Asymptotics} proves it.
 */
final class Rays {
  /** The half widths of the boxes. An exponential overflows in all but the first. */
  private static final double[] RADII = {30, 1e3, 1e6};

  /** How far the parts of a direction may be rounded, as parts of the greatest. */
  private static final double[] ROUNDINGS = {0.1, 1e-2, 1e-3, 1e-5};

  private static final double TOLERANCE = 1e-8;

  /** A minimum this far out, as a part of the radius, counts as held back by its box. */
  private static final double FAR_OUT = 0.5;

  private final NonlinearProgram program;
  private final BestPoint incumbent;
  private final Limits limits;

  Rays(NonlinearProgram given, BestPoint incumbent, Limits limits) {
    // Without linear equations, a rounded point is likely to be a solution still.
    program = Substitution.presolve(given, true, limits);
    this.incumbent = incumbent;
    this.limits = limits;
  }

  /** Tells the incumbent if it finds one. */
  void seek() {
    if (program.infeasible() || program.size() == 0) {
      return;
    }
    InteriorPoint solver = new InteriorPoint(program, false, limits);
    for (double radius : RADII) {
      Estimate far = within(radius, solver);
      boolean isHeld =
          far != null
              && IntStream.range(0, program.size())
                  .anyMatch(j -> Math.abs(far.value(j) - origin(j)) > FAR_OUT * radius);
      Estimate near = isHeld ? within(radius / 2, solver) : null;
      if (far != null && near != null && far.objective() < near.objective()) {
        // A minimum lies on the border of the solutions, where rounding would lose it.
        double level = near.objective() - (near.objective() - far.objective()) / 2;
        InteriorPoint centres = new InteriorPoint(levelSet(level), false, limits);
        if (follows(near, far) || follows(within(radius, centres), within(2 * radius, centres))) {
          return;
        }
      }
    }
  }

  private double origin(int j) {
    Interval range = program.bounds().get(j).range().enclosure();
    return Math.max(range.low(), Math.min(range.high(), 0));
  }

  private @Nullable Estimate within(double radius, InteriorPoint solver) {
    Interval[] box = program.box();
    for (int j = 0; j < box.length; j++) {
      box[j] =
          box[j].isFinite()
              ? box[j]
              : box[j].intersect(new Interval(origin(j) - radius, origin(j) + radius));
    }
    return solver.minimize(
        box, IntStream.range(0, box.length).mapToDouble(j -> origin(j) + 1).toArray(), TOLERANCE);
  }

  /** The solutions at or below a level, without an objective. The solver ends well inside them. */
  private NonlinearProgram levelSet(double level) {
    ProgramBuilder builder = new ProgramBuilder();
    List<LinearForm<Expression>> images = builder.copyNodes(program);
    program
        .rows()
        .forEach(row -> builder.require(images.get(row.expression().index()), row.range()));
    builder.require(
        images.get(program.objective().index()).plus(Rounding.exactly(-level)), Relation.LE);
    return builder.build(LinearForm.constant(Rational.ZERO), List.of());
  }

  private boolean follows(@Nullable Estimate from, @Nullable Estimate to) {
    if (from == null || to == null) {
      return false;
    }
    Interval[] box = program.box();
    double[] step = new double[box.length];
    Arrays.setAll(step, j -> box[j].isFinite() ? 0 : to.value(j) - from.value(j));
    double length = Arrays.stream(step).map(Math::abs).max().orElse(0);
    if (!(length > 0 && Double.isFinite(length))) {
      return false;
    }
    Arrays.setAll(step, j -> step[j] / length);
    for (double rounding : ROUNDINGS) {
      List<Rational> base =
          IntStream.range(0, box.length).mapToObj(j -> rounded(from.value(j), rounding)).toList();
      ProvedPoint start =
          new ExactValues(program, base.stream().map(Witness.Value::exactly).toList())
              .solution(false);
      List<Rational> direction = start == null ? null : direction(step, rounding);
      if (start != null
          && direction != null
          && new Asymptotics(program, incumbent).fallsAlong(base, direction)) {
        incumbent.markUnbounded(start);
        return true;
      }
    }
    return false;
  }

  private static Rational rounded(double value, double rounding) {
    return Double.isFinite(value)
        ? Interval.point(value).plus(new Interval(-rounding, rounding)).simplest()
        : Rational.ZERO;
  }

  /** Fractions near a step, along which each linear form that hardly moves does not move at all. */
  private @Nullable List<Rational> direction(double[] step, double rounding) {
    ProgramBuilder builder = new ProgramBuilder();
    List<LinearForm<Expression>> parts =
        Stream.generate(() -> builder.newVariable(false)).limit(step.length).toList();
    for (Expression node : program.nodes()) {
      LinearForm<Expression> form = node.form().withConstant(Rational.ZERO);
      double change = 0;
      double size = 0;
      for (int k = 0; node.isLinear() && k < form.size(); k++) {
        change += form.coefficient(k).doubleValue() * step[form.variable(k).index()];
        size += Math.abs(form.coefficient(k).doubleValue());
      }
      if (Math.abs(change) < rounding * size) {
        builder.require(form.substitute(x -> parts.get(x.index())), Relation.EQ);
      }
    }
    NonlinearProgram solved =
        Substitution.presolve(
            builder.build(LinearForm.constant(Rational.ZERO), parts), true, limits);
    ProvedPoint point =
        new ExactValues(
                solved,
                solved.origins().stream()
                    .map(j -> Witness.Value.exactly(rounded(step[j], rounding)))
                    .toList())
            .solution(false);
    return point == null ? null : point.outputs().stream().map(Witness.Value::low).toList();
  }
}
