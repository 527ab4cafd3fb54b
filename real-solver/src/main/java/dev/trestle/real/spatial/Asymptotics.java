package dev.trestle.real.spatial;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.Enclosures;
import dev.trestle.real.nlp.ExactValues;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProvedPoint;
import dev.trestle.real.nlp.Row;
import dev.trestle.real.search.Witness;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What a programme does toward infinity and toward the ends of a box, by its dominant terms. It
 * bounds boxes on which intervals say nothing, and it finds paths on which the objective has no
 * minimum.
 */
final class Asymptotics {
  /** A path does not start from a value larger than this. */
  private static final double MAX_ROUNDED = 1e15;

  /** The least start of a {@link Series}. */
  private static final double FAR = 3;

  /** A series that starts sooner covers more, and its terms do not overflow. */
  private static final double MAX_START = 1e30;

  private static final int MAX_VARIABLES = 16;

  /** How often the ratios of unbounded variables may be halved, in one box. */
  private static final int MAX_HALVINGS = 40;

  private static final double[] STARTS = {4, 0x1p6, 0x1p12, 0x1p40};

  /** A variable runs as {@code base + slope * t^power}. */
  private record Path(Rational base, double slope, int power) {}

  private final NonlinearProgram program;
  private final BestPoint incumbent;
  private final Contractor contractor;
  private int halvings;

  Asymptotics(NonlinearProgram program, BestPoint incumbent) {
    this.program = program;
    this.incumbent = incumbent;
    contractor = new Contractor(program);
  }

  private Series[] evaluate(double start, IntFunction<Series> variable) {
    return evaluate(
        start,
        node -> node.kind() == Expression.Kind.VARIABLE,
        node -> variable.apply(node.index()));
  }

  /** Evaluates the graph, from the series of the variables and perhaps of some other nodes. */
  private Series[] evaluate(
      double start, Predicate<Expression> isGiven, Function<Expression, Series> given) {
    Series zero = Series.of(start, 0, Interval.ZERO);
    Series[] values = new Series[program.nodes().size()];
    for (Expression node : program.nodes()) {
      values[node.index()] =
          isGiven.test(node)
              ? given.apply(node)
              : switch (node.kind()) {
                case VARIABLE, SUM -> excess(node, Rational.ZERO, values, zero);
                case PRODUCT ->
                    values[node.operand(0).index()].times(values[node.operand(1).index()]);
                case QUOTIENT ->
                    values[node.operand(0).index()].times(
                        values[node.operand(1).index()].inverse());
                case FUNCTION -> values[node.operand(0).index()].apply(node.function());
              };
    }
    return values;
  }

  /** A node less a number. The constants cancel exactly, which keeps the sign of what is left. */
  private static Series excess(Expression node, Rational number, Series[] values, Series any) {
    Series sum = any.constant(Interval.enclosing(node.form().constant().subtract(number)));
    for (LinearForm.Addend<Expression> term : node.form().addends()) {
      sum =
          sum.plus(
              values[term.variable().index()].times(
                  any.constant(Interval.enclosing(term.coefficient()))));
    }
    return sum;
  }

  /** Whether {@code node relation number} is sure, for an inequality. */
  private static boolean holds(
      Expression node, Relation relation, Rational number, Series[] values) {
    Series excess = excess(node, number, values, values[0]);
    return (excess.sign() != 0 && relation.holds(excess.sign()))
        || excess.range().entails(relation);
  }

  /** A bound on the objective at the solutions that the series cover. */
  private double least(Series[] values) {
    for (Row row : program.rows()) {
      for (int side = -1; side <= 1; side += 2) {
        Rational end = row.range().end(side);
        if (end != null && holds(row.expression(), row.relation(side).negated(), end, values)) {
          return Double.POSITIVE_INFINITY;
        }
      }
    }
    Rational limit = incumbent.limit();
    return limit != null && holds(program.objective(), Relation.GT, limit, values)
        ? Double.POSITIVE_INFINITY
        : values[program.objective().index()].range().low();
  }

  /** A variable that stays in its range. An open end at zero gives it a sign. */
  private Series resting(double start, int j, Interval range) {
    return Series.of(start, 0, range).withSign(signOf(j));
  }

  private int signOf(int j) {
    Row bounds = program.bounds().get(j);
    return bounds.admits(Rational.ZERO) ? 0 : bounds.range().enclosure().low() >= 0 ? 1 : -1;
  }

  /** A lower bound on the objective in a box. It is infinite if nothing there is of use. */
  double bound(Interval[] box) {
    if (box.length > MAX_VARIABLES) {
      return Double.NEGATIVE_INFINITY;
    }
    double bound = Math.max(least(evaluate(FAR, j -> resting(FAR, j, box[j]))), boundFarOut(box));
    for (int k = 0; k < 2 * box.length && !incumbent.isWithinGap(bound); k++) {
      bound = Math.max(bound, boundNearEnd(box, k / 2, k % 2 == 0 ? -1 : 1));
    }
    return bound;
  }

  /** Takes {@code t} as the greatest magnitude among the unbounded variables, whichever has it. */
  private double boundFarOut(Interval[] box) {
    double start =
        Arrays.stream(box)
            .filter(range -> !range.isFinite())
            .mapToDouble(range -> range.abs().low())
            .max()
            .orElse(0);
    double bound = start < FAR ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    halvings = 0;
    for (int k = 0; k < 2 * box.length && bound > Double.NEGATIVE_INFINITY; k++) {
      int side = k % 2 == 0 ? -1 : 1;
      if (!box[k / 2].isFinite() && box[k / 2].times(side).high() >= start) {
        Interval[] ratios =
            Arrays.stream(box)
                .map(range -> new Interval(range.low() < 0 ? -1 : 0, range.high() > 0 ? 1 : 0))
                .toArray(Interval[]::new);
        ratios[k / 2] = Interval.point(side);
        bound = Math.min(bound, boundForRatios(box, ratios, start));
      }
    }
    return bound;
  }

  private double boundForRatios(Interval[] box, Interval[] ratios, double start) {
    double bound =
        least(
            evaluate(
                start,
                j ->
                    box[j].isFinite()
                        ? resting(start, j, box[j])
                        : Series.of(start, 1, ratios[j]).withSign(signOf(j))));
    int widest =
        IntStream.range(0, box.length)
            .filter(j -> !box[j].isFinite())
            .boxed()
            .max(Comparator.comparingDouble(j -> ratios[j].width()))
            .orElseThrow();
    if (incumbent.isWithinGap(bound)
        || (bound > Double.NEGATIVE_INFINITY && program.rows().isEmpty())
        || ratios[widest].width() < 0.01
        || ++halvings > MAX_HALVINGS) {
      return bound;
    }
    Interval[] half = ratios.clone();
    half[widest] = new Interval(ratios[widest].low(), ratios[widest].middle());
    double first = boundForRatios(box, half, start);
    half[widest] = new Interval(ratios[widest].middle(), ratios[widest].high());
    return first <= bound
        ? bound
        : Math.max(bound, Math.min(first, boundForRatios(box, half, start)));
  }

  /** Takes {@code 1 / t} as the distance from an end at which there is no solution. */
  private double boundNearEnd(Interval[] box, int variable, int side) {
    double start = Math.min(MAX_START, Math.nextDown(1 / Math.nextUp(box[variable].width())));
    Interval[] face = box.clone();
    face[variable] = Interval.point(side > 0 ? box[variable].high() : box[variable].low());
    if (!(start >= FAR) || contractor.contract(face.clone(), Double.POSITIVE_INFINITY)) {
      return Double.NEGATIVE_INFINITY;
    }
    return least(
        evaluate(
            start,
            j ->
                j != variable
                    ? resting(start, j, box[j])
                    : Series.of(start, 0, face[j])
                        .plus(Series.of(start, -1, Interval.point(-side)))));
  }

  /**
   * Follows paths from a point: one variable or all of them go to infinity or to an open end. Tells
   * the incumbent if the objective falls without bound there, or toward a known limit.
   */
  void followPaths(double[] from) {
    int size = program.size();
    for (int k = 0; k < 2 * (size + 1) && size <= MAX_VARIABLES && !incumbent.isUnbounded(); k++) {
      int side = k % 2 == 0 ? -1 : 1;
      Path[] paths = new Path[size];
      for (int j = 0; j < size; j++) {
        paths[j] = path(j, from[j], k / 2 == j || k / 2 == size ? side : 0);
      }
      for (int attempt = 0;
          attempt < STARTS.length && Arrays.stream(paths).anyMatch(path -> path.slope != 0);
          attempt++) {
        if (follow(paths, STARTS[attempt])) {
          break;
        }
      }
    }
  }

  /** Whether a ray from a solution ends in solutions, and the objective has no bound on them. */
  boolean fallsAlong(List<Rational> base, List<Rational> direction) {
    // A linear constraint holds at the base, so it holds for good unless the ray nears its end.
    for (int i = 0; i < program.constraints(); i++) {
      Row row = program.constraint(i);
      int side = row.expression().isLinear() ? slope(row.expression(), direction).signum() : 0;
      if (side != 0 && row.range().end(side) != null) {
        return false;
      }
    }
    for (double start : STARTS) {
      Series[] values =
          evaluate(
              start,
              Expression::isLinear,
              node ->
                  Series.of(
                          start,
                          0,
                          Interval.enclosing(node.form().valueAt(x -> base.get(x.index()))))
                      .plus(Series.of(start, 1, Interval.enclosing(slope(node, direction)))));
      if (values[program.objective().index()].fallsWithoutBound()
          && isFeasible(values, row -> row.expression().isLinear())) {
        return true;
      }
    }
    return false;
  }

  private static Rational slope(Expression linear, List<Rational> direction) {
    return linear.form().withConstant(Rational.ZERO).valueAt(x -> direction.get(x.index()));
  }

  private Path path(int j, double value, int side) {
    Row bounds = program.bounds().get(j);
    Rational end = bounds.range().end(side);
    if (side != 0 && (end == null || bounds.isOpen(side))) {
      return end == null ? new Path(Rational.ZERO, side, 1) : new Path(end, -side, -1);
    }
    Rational rounded =
        Rounding.exactly(Math.abs(value) < MAX_ROUNDED ? Math.rint(value * 1024) / 1024 : 0);
    return new Path(
        bounds.admits(rounded) || !Double.isFinite(value) ? rounded : Rounding.exactly(value),
        0,
        0);
  }

  private boolean follow(Path[] paths, double start) {
    Series[] values =
        evaluate(
            start,
            j ->
                Series.of(start, 0, Interval.enclosing(paths[j].base))
                    .plus(Series.of(start, paths[j].power, Interval.point(paths[j].slope))));
    Series objective = values[program.objective().index()];
    boolean falls = objective.fallsWithoutBound();
    // A function that is continuous at the end of a path has a limit there, even if that is
    // irrational.
    boolean isKnown =
        objective.limit().isPoint()
            || (paths.length == 1 && paths[0].power < 0 && atEnd(paths[0]).isTight());
    Interval limit = objective.limit().isPoint() || !isKnown ? objective.limit() : atEnd(paths[0]);
    if (!(falls || (isKnown && limit.low() <= incumbent.cutoff()))
        || !isFeasible(values, row -> false)) {
      return false;
    }
    ProvedPoint first =
        new ExactValues(
                program,
                Arrays.stream(paths)
                    .map(
                        path ->
                            Witness.Value.exactly(
                                path.base.add(
                                    Rounding.exactly(path.slope * Math.pow(start, path.power)))))
                    .toList())
            .solution(false);
    if (first != null && falls) {
      incumbent.markUnbounded(first);
    } else if (first != null) {
      incumbent.offer(first, Witness.Value.within(limit), false);
      incumbent.offer(first);
    }
    return first != null;
  }

  private Interval atEnd(Path path) {
    Enclosures at = new Enclosures(program, new Interval[] {Interval.enclosing(path.base)});
    return Arrays.stream(at.gradient(program.objective())).allMatch(Interval::isFinite)
        ? at.value(program.objective())
        : Interval.ALL;
  }

  /** The bounds need no test: a path whose first point is within them stays so. */
  private boolean isFeasible(Series[] values, Predicate<Row> isProved) {
    for (int i = 2 * program.size(); i < 2 * program.constraints(); i++) {
      Row row = program.constraint(i / 2);
      int side = i % 2 == 0 ? -1 : 1;
      Rational end = row.range().end(side);
      if (end != null
          && !isProved.test(row)
          && !holds(row.expression(), row.relation(side), end, values)) {
        return false;
      }
    }
    return program.nonzero().stream().allMatch(node -> values[node.index()].sign() != 0);
  }
}
