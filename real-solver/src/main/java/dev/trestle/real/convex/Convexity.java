package dev.trestle.real.convex;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import java.util.HashMap;
import java.util.Map;

/**
 * Convexity detection: proves expressions of a programme convex or concave over a box. The
 * quadratic terms of a sum are judged together and exactly, and the others by the composition rules
 * of disciplined convex programming.
 */
public final class Convexity {
  private final NonlinearProgram program;
  private final Interval[] values;
  private final Limits limits;
  private final Map<Expression, Quadratic> quadratics = new HashMap<>();
  private final Map<Integer, Boolean> known = new HashMap<>();
  private int depth;

  /** Deeper compositions are not looked into. */
  private static final int MAX_DEPTH = 200;

  public Convexity(NonlinearProgram program, Interval[] box, Limits limits) {
    this.program = program;
    this.limits = limits;
    values = program.enclose(box);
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
    if (node.support().length == 0) {
      return true;
    }
    Expression first = node.operand(0);
    Expression last = node.operand(node.arity() - 1);
    Interval range = values[last.index()];
    if (node.kind() == Expression.Kind.FUNCTION) {
      return (sign > 0 && isNorm(node))
          || (signOf(node.function().curvature(range)) == sign
              && (last.isLinear()
                  || isConvexAsScaled(last, sign * signOf(node.function().slope(range)))));
    }
    if (last.support().length == 0) {
      return isConvexAsScaled(first, sign * signOf(range));
    }
    int scale = first.support().length == 0 ? signOf(values[first.index()]) : 0;
    if (node.kind() == Expression.Kind.PRODUCT) {
      return isConvexAsScaled(last, sign * scale);
    }
    boolean squareOverLinear = first.isSquare() && first.operand(0).isLinear();
    // The reciprocal of a positive concave function is convex.
    return (squareOverLinear ? 1 : scale) * signOf(range) == sign && isConvex(last, -signOf(range));
  }

  private boolean isConvexAsScaled(Expression node, int sign) {
    return sign != 0 && isConvex(node, sign);
  }

  /** The root of a sum of squares of linear forms. */
  private static boolean isNorm(Expression node) {
    LinearForm<Expression> sum = node.operand(0).form();
    return node.function().equals(Power.SQUARE_ROOT)
        && sum.constant().signum() >= 0
        && sum.addends().stream()
            .allMatch(
                term ->
                    term.coefficient().signum() > 0
                        && term.variable().isSquare()
                        && term.variable().operand(0).isLinear());
  }

  private static int signOf(Interval range) {
    return range.isEmpty() ? 0 : range.low() >= 0 ? 1 : range.high() <= 0 ? -1 : 0;
  }
}
