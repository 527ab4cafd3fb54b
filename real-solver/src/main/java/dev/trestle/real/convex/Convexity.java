package dev.trestle.real.convex;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.RealFunction;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.Row;
import java.util.HashMap;
import java.util.Map;

/**
 * Convexity detection: proves expressions of a programme convex or concave over a box. The
 * quadratic terms of a sum are judged together and exactly, and the others by the composition rules
 * of disciplined convex programming (Grant, Boyd and Ye, 2006), by {@link PowerConcavity} and as a
 * {@link Perspective}.
 */
public final class Convexity {
  private final NonlinearProgram program;
  private final Signs signs;
  private final PowerConcavity orders;
  private final Limits limits;
  private final Map<Expression, Quadratic> quadratics = new HashMap<>();
  private final Map<Integer, Boolean> known = new HashMap<>();
  private int depth;

  /** Deeper compositions are not looked into. */
  static final int MAX_DEPTH = 200;

  public Convexity(NonlinearProgram program, Interval[] box, Limits limits) {
    this.program = program;
    this.limits = limits;
    signs = new Signs(program, box, limits);
    orders = new PowerConcavity(signs, this::isConvex);
  }

  public Quadratic quadratic(Expression node) {
    return quadratics.computeIfAbsent(node, unused -> Quadratic.of(node, limits));
  }

  /** Whether the objective and the set of solutions are convex, with integers relaxed. */
  public boolean isConvexProgram() {
    return isConvex(program.objective(), 1)
        && program.rows().stream()
            .allMatch(
                row ->
                    (row.range().upper() == null || isConvex(row.expression(), 1))
                        && (row.range().lower() == null || isConvex(row.expression(), -1)));
  }

  /**
   * The programme without the rows that hold throughout the box by their form, such as that the
   * operand of a norm is not negative. They would hide that it is convex.
   */
  public NonlinearProgram withoutImpliedRows() {
    return program.withRows(program.rows().stream().filter(row -> !isImplied(row)).toList());
  }

  private boolean isImplied(Row row) {
    return !row.expression().isLinear() && isImplied(row, -1) && isImplied(row, 1);
  }

  private boolean isImplied(Row row, int side) {
    Rational end = row.range().end(side);
    return end == null
        || signs.holds(row.expression().form().plus(end.negate()), -side, row.isOpen(side));
  }

  /** Whether the rows are linear, and the objective is a convex quadratic. */
  public boolean isConvexQuadraticProgram() {
    return program.rows().stream().allMatch(row -> row.expression().isLinear())
        && quadratic(program.objective()).rest().isConstant()
        && isConvex(program.objective(), 1);
  }

  /** Whether a node is convex, or for a negative sign concave, and has a convex domain. */
  public boolean isConvex(Expression node, int sign) {
    if (node.isLinear() || node.support().length == 0) {
      return true;
    }
    Boolean answer = known.get(sign * node.index());
    if (answer == null) {
      Quadratic quadratic = quadratic(node);
      answer =
          ++depth < MAX_DEPTH
              && quadratic.rest().addends().stream()
                  .allMatch(
                      term -> isConvexTerm(term.variable(), sign * term.coefficient().signum()))
              && (hasConvexSquares(node, sign) || quadratic.isConvex(sign, limits));
      depth--;
      known.put(sign * node.index(), answer);
    }
    return answer;
  }

  /** A sum of squares needs no matrix. */
  private static boolean hasConvexSquares(Expression node, int sign) {
    return node.form().addends().stream()
        .noneMatch(
            term ->
                term.variable().kind() == Expression.Kind.PRODUCT
                    || (term.variable().isSquare() && term.coefficient().signum() != sign));
  }

  private boolean isConvexTerm(Expression node, int sign) {
    return node.support().length == 0
        || (node.kind() == Expression.Kind.FUNCTION
            ? isConvexFunction(node, sign)
            : isConvexPair(node, sign))
        || orders.isConvex(node, sign);
  }

  private boolean isConvexFunction(Expression node, int sign) {
    Expression operand = node.operand(0);
    RealFunction function = node.function();
    Interval range = signs.range(operand);
    // A root or a logarithm rises wherever it is defined, even if the range reaches past that.
    boolean rises =
        function == Elementary.LN
            || (function instanceof Power power && power.exponent().compareTo(Rational.ONE) < 0);
    int slope = rises ? 1 : Signs.of(function.slope(range));
    return (function.curvedSide(range) == sign
            && (operand.isLinear() || isConvexAsScaled(operand, sign * slope)))
        || (function == Elementary.LN && orders.hasConvexLogarithm(operand, sign));
  }

  /** For a product or a quotient. */
  private boolean isConvexPair(Expression node, int sign) {
    Expression first = node.operand(0);
    Expression last = node.operand(1);
    if (last.support().length == 0) {
      return isConvexAsScaled(first, sign * signs.of(last));
    }
    if (node.kind() == Expression.Kind.QUOTIENT) {
      return first.isLinear()
          && last.isLinear()
          && remainderSign(first, last) * signs.of(last) == sign;
    }
    return first.support().length == 0
        ? isConvexAsScaled(last, sign * signs.of(first))
        : isConvexPerspective(first, last, sign) || isConvexPerspective(last, first, sign);
  }

  /** The sign of {@code b} if the quotient is {@code a + b / divisor}, and otherwise 0. */
  private static int remainderSign(Expression dividend, Expression divisor) {
    LinearForm<Expression> above = dividend.form();
    LinearForm<Expression> below = divisor.form();
    LinearForm<Expression> rest =
        above.plus(
            below, above.coefficientOf(below.variable(0)).divide(below.coefficient(0)).negate());
    return rest.isConstant() ? rest.constant().signum() : 0;
  }

  private boolean isConvexPerspective(Expression scale, Expression factor, int sign) {
    Perspective.Base base = Perspective.of(scale, factor, signs);
    return base != null
        && new Convexity(base.program(), base.box().toArray(Interval[]::new), limits)
            .isConvex(base.program().objective(), sign);
  }

  private boolean isConvexAsScaled(Expression node, int sign) {
    return sign != 0 && isConvex(node, sign);
  }
}
