package dev.trestle.real.global;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.real.convex.Convexity;
import dev.trestle.real.convex.Tangents;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.RealFunction;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A linear relaxation of a programme over a box, with a column for each node: McCormick's
 * inequalities for products, tangents and secants for functions, and tangents of whole convex sums.
 * Each column is shifted and scaled to its range, so the tolerances of the simplex shrink with the
 * box.
 */
final class Envelopes {
  /** A coefficient this far below the greatest of its row is moved into the right side. */
  private static final double NEGLIGIBLE = 1e-9;

  private static final double HUGE = 1e15;

  private final NonlinearProgram program;
  private final Contractor contractor;
  private final double[] shifts;
  private final double[] units;
  private final SparseMatrix matrix = new SparseMatrix();
  private final List<Interval> sides = new ArrayList<>();
  private final FloatSimplex lp;
  private boolean solved;

  /** Takes the ranges of the last contraction, and draws more tangents at a point. */
  Envelopes(
      NonlinearProgram program,
      Contractor contractor,
      Convexity convexity,
      double[] hint,
      Engine engine) {
    this.program = program;
    this.contractor = contractor;
    shifts = new double[program.nodes().size()];
    units = new double[shifts.length];
    for (Expression node : program.nodes()) {
      Interval range = range(node);
      boolean moderate = range.magnitude() < HUGE;
      shifts[node.index()] = moderate ? range.middle() : 0;
      units[node.index()] =
          moderate
              ? Math.scalb(
                  1.0, Math.getExponent(Math.max(range.width(), 1e-13 * range.magnitude() + 1e-40)))
              : 1;
    }
    Interval[] box =
        program.nodes().subList(0, program.size()).stream()
            .map(this::range)
            .toArray(Interval[]::new);
    double[] point =
        IntStream.range(0, box.length)
            .mapToDouble(j -> Math.max(box[j].low(), Math.min(box[j].high(), hint[j])))
            .toArray();
    Interval[] atPoint =
        program.enclose(Arrays.stream(point).mapToObj(Interval::point).toArray(Interval[]::new));
    program.nodes().subList(box.length, shifts.length).forEach(node -> relax(node, atPoint));
    contractor.factorizations.forEach(
        identity -> addProduct(identity.left(), identity.right(), identity.product()));
    addWholeTangents(convexity, point, box);
    lp = new FloatSimplex(matrix, shifts.length, engine);
    for (Expression node : program.nodes()) {
      Interval scaled = offsets(node).times(1 / units[node.index()]);
      lp.setBounds(
          node.index(),
          scaled.low() < -HUGE ? Double.NEGATIVE_INFINITY : scaled.low(),
          scaled.high() > HUGE ? Double.POSITIVE_INFINITY : scaled.high());
    }
    for (int i = 0; i < sides.size(); i++) {
      lp.setBounds(shifts.length + i, sides.get(i).low(), sides.get(i).high());
    }
  }

  private Interval range(Expression node) {
    return contractor.range(node);
  }

  private Interval offsets(Expression node) {
    return range(node).minus(Interval.point(shifts[node.index()]));
  }

  private void relax(Expression node, Interval[] atPoint) {
    switch (node.kind()) {
      case PRODUCT -> addProduct(node.operand(0), node.operand(1), node);
      case QUOTIENT -> addProduct(node, node.operand(1), node.operand(0));
      case FUNCTION -> addFunction(node, atPoint[node.operand(0).index()]);
      default -> {
        Map<Expression, Interval> terms = new LinkedHashMap<>(Map.of(node, Interval.ONE));
        for (int k = 0; k < node.arity(); k++) {
          terms.put(node.operand(k), node.factor(k).negate());
        }
        if (!add(terms, node.factor(node.arity()), 0)) {
          add(terms, node.factor(node.arity()), 1);
          add(terms, node.factor(node.arity()), -1);
        }
      }
    }
  }

  /** For ends {@code p} and {@code q}, the sign of {@code (a - p) * (b - q)} is known. */
  private void addProduct(Expression a, Expression b, Expression product) {
    for (int corner = 0; corner < 4; corner++) {
      double p = corner < 2 ? range(a).low() : range(a).high();
      double q = corner % 2 == 0 ? range(b).low() : range(b).high();
      Map<Expression, Interval> terms = new LinkedHashMap<>(Map.of(product, Interval.ONE));
      terms.merge(a, Interval.point(-q), Interval::plus);
      terms.merge(b, Interval.point(-p), Interval::plus);
      if (Math.max(Math.abs(p), Math.abs(q)) < HUGE) {
        add(terms, Interval.point(p).times(-q), corner % 3 == 0 ? 1 : -1);
      }
    }
  }

  private void addFunction(Expression node, Interval hint) {
    RealFunction function = node.function();
    Interval x = range(node.operand(0));
    Interval curvature = function.curvature(x);
    int side =
        curvature.isEmpty() || (function == Elementary.TAN && !function.image(x).isFinite())
            ? 0
            : curvature.low() >= 0 ? 1 : curvature.high() <= 0 ? -1 : 0;
    if (side == 0) {
      // From each end, the graph stays between the lines with the least and the greatest slope.
      Interval slope = function.slope(x);
      for (int k = 0; k < 4 && slope.isFinite(); k++) {
        addLine(
            node,
            k < 2 ? x.low() : x.high(),
            Interval.point(k % 2 == 0 ? slope.low() : slope.high()),
            k % 3 == 0 ? 1 : -1);
      }
      return;
    }
    for (double at :
        new double[] {
          x.low(), x.middle(), x.high(), hint.isFinite() ? hint.middle() : x.middle()
        }) {
      if (x.contains(at) && Double.isFinite(at)) {
        addLine(node, at, function.slope(Interval.point(at)), side);
      }
    }
    if (x.isFinite() && !x.isPoint()) {
      Interval low = Interval.point(x.low());
      Interval high = Interval.point(x.high());
      Interval rise = function.image(high).minus(function.image(low));
      addLine(node, x.low(), rise.isFinite() ? rise.divide(high.minus(low)) : Interval.ALL, -side);
    }
  }

  /**
   * The graph lies on one side of the line through one of its points, with a slope in an interval.
   */
  private void addLine(Expression node, double at, Interval slope, int side) {
    Interval value = Double.isFinite(at) ? node.function().image(Interval.point(at)) : Interval.ALL;
    if (value.isFinite() && slope.isFinite()) {
      double chosen = slope.middle();
      Interval distance = range(node.operand(0)).minus(Interval.point(at));
      Map<Expression, Interval> terms = new LinkedHashMap<>(Map.of(node, Interval.ONE));
      terms.put(node.operand(0), distance.isFinite() ? Interval.point(-chosen) : slope.negate());
      add(
          terms,
          distance.isFinite()
              ? value
                  .minus(Interval.point(at).times(chosen))
                  .plus(slope.minus(Interval.point(chosen)).times(distance))
              : value.minus(slope.times(at)),
          side);
    }
  }

  private void addWholeTangents(Convexity convexity, double[] point, Interval[] box) {
    Tangents tangents = null;
    for (int i = box.length; i <= program.constraints(); i++) {
      Expression sum =
          i < program.constraints() ? program.constraint(i).expression() : program.objective();
      for (int sign = -1;
          sign <= 1 && sum.kind() == Expression.Kind.SUM && !sum.isLinear();
          sign += 2) {
        if (!convexity.isConvex(sum, sign)) {
          continue;
        }
        tangents = tangents != null ? tangents : new Tangents(program, point);
        LinearForm<Expression> cut = tangents.below(sum, sign, box);
        if (cut != null) {
          Map<Expression, Interval> terms = new LinkedHashMap<>(Map.of(sum, Interval.point(sign)));
          cut.addends()
              .forEach(
                  term ->
                      terms.put(term.variable(), Interval.enclosing(term.coefficient()).negate()));
          add(terms, Interval.enclosing(cut.constant()), 1);
        }
      }
    }
  }

  /**
   * Adds that a sum is at least a number, at most it for a negative side, or equal to it for none.
   * The true coefficients and the number lie in the intervals. Returns false if that says nothing.
   */
  private boolean add(Map<Expression, Interval> terms, Interval number, int side) {
    double greatest = Double.MIN_NORMAL;
    for (Map.Entry<Expression, Interval> term : terms.entrySet()) {
      greatest = Math.max(greatest, term.getValue().magnitude() * units[term.getKey().index()]);
    }
    if (!(greatest > 1e-100 && greatest < 1e100)) {
      return false;
    }
    double scale = Math.scalb(1.0, -Math.getExponent(greatest));
    Interval rest = number;
    int[] columns = new int[terms.size()];
    double[] entries = new double[columns.length];
    int count = 0;
    for (Map.Entry<Expression, Interval> term : terms.entrySet()) {
      int k = term.getKey().index();
      Interval factor = term.getValue();
      Interval offsets = offsets(term.getKey());
      // The error of a coefficient must not be multiplied by a missing bound.
      double chosen =
          Double.isInfinite(offsets.high()) == (side > 0) ? factor.high() : factor.low();
      chosen = Math.abs(chosen) * units[k] * scale < NEGLIGIBLE ? 0 : chosen;
      rest =
          rest.minus(factor.times(shifts[k]))
              .minus(factor.minus(Interval.point(chosen)).times(offsets));
      columns[count] = k;
      entries[count] = chosen * units[k] * scale;
      count += chosen == 0 ? 0 : 1;
    }
    rest = rest.times(scale);
    if (count == 0
        || !((side < 0 || Math.abs(rest.low()) < HUGE)
            && (side > 0 || Math.abs(rest.high()) < HUGE))) {
      return false;
    }
    for (int k = 0; k < count; k++) {
      matrix.add(columns[k], entries[k]);
    }
    matrix.endLine();
    return sides.add(
        side > 0 ? Interval.atLeast(rest.low()) : side < 0 ? Interval.atMost(rest.high()) : rest);
  }

  /** A safe lower bound on a node, or on its negation. It is infinite if there is no solution. */
  double least(Expression node, int sign) {
    double[] costs = new double[shifts.length];
    costs[node.index()] = sign;
    lp.setCosts(costs);
    lp.setPerturbed(true);
    Ending ending = lp.solve(Double.POSITIVE_INFINITY);
    solved = ending == Ending.OPTIMAL;
    if (!solved) {
      return ending == Ending.INFEASIBLE && lp.safeInfeasibility() > 0
          ? Double.POSITIVE_INFINITY
          : Double.NEGATIVE_INFINITY;
    }
    return Rounding.addDown(
        Rounding.multiplyDown(lp.safeBound(), units[node.index()]), sign * shifts[node.index()]);
  }

  /** Right after the objective was minimised, narrows a box by the reduced costs. */
  void narrow(Interval[] box, double cutoff) {
    int k = program.objective().index();
    double limit =
        Interval.point(cutoff).minus(Interval.point(shifts[k])).times(1 / units[k]).high();
    for (int j = 0; j < box.length && solved && Double.isFinite(cutoff); j++) {
      Interval kept =
          box[j].intersect(
              new Interval(lp.rates().minimum(j, limit), lp.rates().maximum(j, limit))
                  .times(units[j])
                  .plus(Interval.point(shifts[j])));
      box[j] = kept.isEmpty() ? box[j] : kept;
    }
  }

  /** The value of a node in the last solution, or the middle of its range if there was none. */
  double value(Expression node) {
    Interval range = range(node);
    return solved
        ? Math.max(
            range.low(),
            Math.min(
                range.high(), shifts[node.index()] + units[node.index()] * lp.value(node.index())))
        : range.middle();
  }

  double[] point() {
    return program.nodes().subList(0, program.size()).stream().mapToDouble(this::value).toArray();
  }

  /**
   * For each variable, how far the nodes that depend on it are from their definitions in the last
   * solution.
   */
  double[] violations() {
    Interval[] values =
        program.nodes().stream().map(node -> Interval.point(value(node))).toArray(Interval[]::new);
    double[] violations = new double[program.size()];
    for (Expression node : program.nodes()) {
      Interval image = node.image(values);
      if (solved && node.kind() != Expression.Kind.SUM && image.isFinite()) {
        double error = image.minus(values[node.index()]).abs().low();
        for (int j : node.support()) {
          violations[j] += error;
        }
      }
    }
    return violations;
  }
}
