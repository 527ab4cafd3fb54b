package dev.trestle.real.spatial;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.ExactValues;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProvedPoint;
import dev.trestle.real.nlp.Row;
import dev.trestle.real.polynomial.Polynomial;
import dev.trestle.real.polynomial.RationalFunction;
import dev.trestle.real.polynomial.Root;
import dev.trestle.real.search.Witness;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides a programme in one real variable whose rows are rational functions, exactly. The roots of
 * its polynomials cut the line into points and open intervals, on each of which no sign changes.
 */
public final class Univariate {
  private static final int MAX_DEGREE = 100;

  /** The most that the degree times the length of the coefficients may be. */
  private static final int MAX_BITS = 1 << 14;

  /**
   * A point, or the open interval between two. A missing end is infinite.
   *
   * @param sample the point itself, or a simple fraction within the interval
   */
  public record Cell(@Nullable Root from, @Nullable Root to, Root sample, boolean isPoint) {}

  private final NonlinearProgram program;
  private final Limits limits;
  private final @Nullable RationalFunction[] functions;

  private Univariate(NonlinearProgram program, Limits limits) {
    this.program = program;
    this.limits = limits;
    functions = new RationalFunction[program.nodes().size()];
    for (Expression node : program.nodes()) {
      RationalFunction function = translate(node);
      functions[node.index()] = function != null && isModerate(function, 1) ? function : null;
    }
  }

  /** Null if the programme is not of that kind, or if its degrees are too high. */
  public static @Nullable Univariate of(NonlinearProgram program, Limits limits) {
    Univariate univariate =
        program.size() == 1 && program.integers().isEmpty() && !program.infeasible()
            ? new Univariate(program, limits)
            : null;
    return univariate != null
            && Stream.concat(
                    program.rows().stream().map(Row::expression), program.nonzero().stream())
                .allMatch(node -> univariate.functions[node.index()] != null)
        ? univariate
        : null;
  }

  private static boolean isModerate(RationalFunction function, double power) {
    double degree = power * function.degree();
    return degree <= MAX_DEGREE
        && Math.max(1, degree)
                * power
                * Math.max(function.numerator().bits(), function.denominator().bits())
            <= MAX_BITS;
  }

  private RationalFunction function(Expression node) {
    return requireNonNull(functions[node.index()]);
  }

  private @Nullable RationalFunction translate(Expression node) {
    if (IntStream.range(0, node.arity())
        .anyMatch(k -> functions[node.operand(k).index()] == null)) {
      return null;
    }
    return switch (node.kind()) {
      case VARIABLE -> RationalFunction.X;
      case SUM -> {
        RationalFunction sum = RationalFunction.of(node.form().constant());
        for (int k = 0; k < node.arity() && isModerate(sum, 1); k++) {
          sum =
              sum.plus(
                  function(node.operand(k))
                      .times(RationalFunction.of(node.form().coefficient(k)), limits),
                  limits);
        }
        yield sum;
      }
      case PRODUCT -> function(node.operand(0)).times(function(node.operand(1)), limits);
      case QUOTIENT ->
          function(node.operand(1)).numerator().degree() < 0
              ? null
              : function(node.operand(0)).times(function(node.operand(1)).inverse(), limits);
      case FUNCTION ->
          node.function() instanceof Power power && power.exponent().isInteger()
              ? raised(function(node.operand(0)), power.exponent().doubleValue())
              : null;
    };
  }

  private static @Nullable RationalFunction raised(RationalFunction base, double exponent) {
    if (exponent > MAX_DEGREE || !isModerate(base, exponent)) {
      return null;
    }
    RationalFunction power = base;
    for (int k = 1; k < exponent; k++) {
      power =
          new RationalFunction(
              power.numerator().times(base.numerator()),
              power.denominator().times(base.denominator()));
    }
    return power;
  }

  /** The cells that hold solutions, in ascending order. */
  public List<Cell> solutions() {
    return solutions(Polynomial.ONE);
  }

  private List<Cell> solutions(Polynomial finer) {
    TreeSet<Root> roots = new TreeSet<>((a, b) -> a == b ? 0 : a.compare(b));
    roots.addAll(Root.all(finer, limits));
    program.nonzero().forEach(node -> roots.addAll(Root.all(function(node).numerator(), limits)));
    for (int i = 0; i < program.constraints(); i++) {
      Row row = program.constraint(i);
      Stream.of(row.range().lower(), row.range().upper())
          .filter(Objects::nonNull)
          .distinct()
          .forEach(
              end -> roots.addAll(Root.all(function(row.expression()).excessOver(end), limits)));
    }
    List<Cell> cells = new ArrayList<>();
    Root from = null;
    for (Root root : roots) {
      cells.add(between(from, root));
      cells.add(new Cell(root, root, root, true));
      from = root;
    }
    cells.add(between(from, null));
    return cells.stream().filter(cell -> holdsAt(cell.sample)).toList();
  }

  private Cell between(@Nullable Root from, @Nullable Root to) {
    if (from != null && to != null && from.compare(to) >= 0) {
      throw new IllegalStateException("roots are out of order");
    }
    Rational low =
        from != null
            ? from.interval().high()
            : to != null ? to.interval().low().subtract(Rational.of(4)) : Rational.ZERO;
    Rational high = to != null ? to.interval().low() : low.add(Rational.of(4));
    Rational margin = high.subtract(low).divide(Rational.of(4));
    return new Cell(
        from,
        to,
        Root.of(Rounding.simplestBetween(low.add(margin), high.subtract(margin)), limits),
        false);
  }

  /**
   * Every pole is a root of something that must not be zero, so no row is asked about one in vain.
   */
  private boolean holdsAt(Root x) {
    for (int i = 0; i < 2 * program.constraints(); i++) {
      Row row = program.constraint(i / 2);
      int side = i % 2 == 0 ? -1 : 1;
      Rational end = row.range().end(side);
      RationalFunction function = function(row.expression());
      if (end != null
          && !row.relation(side)
              .holds(x.signOf(function.excessOver(end)) * x.signOf(function.denominator()))) {
        return false;
      }
    }
    return program.nonzero().stream().allMatch(node -> x.signOf(function(node).numerator()) != 0);
  }

  /**
   * The solution at the sample of a cell, or null if one of its values is beyond floating point.
   */
  public @Nullable ProvedPoint solutionIn(Cell cell) {
    ExactValues enclosed =
        new ExactValues(program, List.of(cell.sample.valueOf(RationalFunction.X)));
    List<Witness.Value> values = new ArrayList<>();
    for (Expression node :
        Stream.concat(Stream.of(program.objective()), program.outputs().stream()).toList()) {
      if (functions[node.index()] == null && !enclosed.isKnown(node)) {
        return null;
      }
      values.add(
          functions[node.index()] == null
              ? enclosed.of(node)
              : cell.sample.valueOf(function(node)));
    }
    return new ProvedPoint(values.subList(1, values.size()), values.get(0), true);
  }

  /** Returns false if the objective is no rational function, or if a value cannot be reported. */
  boolean minimize(BestPoint incumbent) {
    RationalFunction objective = functions[program.objective().index()];
    if (objective == null) {
      return false;
    }
    Polynomial slope = objective.slope();
    List<Cell> cells = solutions(slope);
    Set<Root> points =
        cells.stream().filter(Cell::isPoint).map(Cell::sample).collect(Collectors.toSet());
    for (Cell cell : cells) {
      // The objective is monotone on a cell, so it is least toward one end.
      int rise = cell.isPoint ? 0 : cell.sample.signOf(slope);
      Root end = rise > 0 ? cell.from : cell.to;
      if (rise != 0 && points.contains(end)) {
        continue;
      }
      ProvedPoint solution = solutionIn(cell);
      if (solution == null) {
        return false;
      }
      Witness.Value least = rise == 0 ? solution.objective() : limit(objective, end);
      if (least == null) {
        incumbent.markUnbounded(solution);
        break;
      }
      incumbent.offer(solution, least, rise == 0);
      incumbent.enclose(least.low());
    }
    return true;
  }

  /** Null if it is infinite. */
  private static Witness.@Nullable Value limit(RationalFunction function, @Nullable Root end) {
    if (end != null) {
      return end.signOf(function.denominator()) == 0 ? null : end.valueOf(function);
    }
    int excess = function.numerator().degree() - function.denominator().degree();
    return excess > 0
        ? null
        : Witness.Value.exactly(
            excess < 0
                ? Rational.ZERO
                : Rational.of(function.numerator().leading(), function.denominator().leading()));
  }
}
