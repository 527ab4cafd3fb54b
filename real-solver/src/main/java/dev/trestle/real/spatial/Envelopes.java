package dev.trestle.real.spatial;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.real.convex.Convexity;
import dev.trestle.real.convex.Tangents;
import dev.trestle.real.interval.Interval;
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
 * A linear relaxation of a programme over a box, with a column for each node: the {@link
 * Estimators} of products and functions, and tangents of whole convex rows. Each column is shifted
 * and scaled to its range, so the tolerances of the simplex shrink with the box.
 */
final class Envelopes {
  /** A row is left out if its largest coefficient is past this, or below its inverse. */
  private static final double MAX_SCALE = 1e100;

  /** A column is scaled as if its range were at least this wide. */
  private static final double LEAST_UNIT = 1e-40;

  /** A column is scaled as if its range were at least this part of its magnitude. */
  private static final double LEAST_RELATIVE_UNIT = 1e-13;

  /** A coefficient this far below the greatest of its row is moved into the right side. */
  private static final double NEGLIGIBLE = 1e-9;

  private static final double HUGE = Estimators.HUGE;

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
                  1.0,
                  Math.getExponent(
                      Math.max(
                          range.width(), LEAST_RELATIVE_UNIT * range.magnitude() + LEAST_UNIT)))
              : 1;
    }
    Interval[] box = program.variables().stream().map(this::range).toArray(Interval[]::new);
    double[] point =
        IntStream.range(0, box.length)
            .mapToDouble(j -> Math.max(box[j].low(), Math.min(box[j].high(), hint[j])))
            .toArray();
    Interval[] atPoint =
        program.enclose(Arrays.stream(point).mapToObj(Interval::point).toArray(Interval[]::new));
    Estimators estimators =
        new Estimators(this::range, plane -> add(plane.terms(), plane.number(), plane.side()));
    for (Expression node : program.nodes().subList(box.length, shifts.length)) {
      if (node.kind() == Expression.Kind.SUM) {
        addSum(node);
      } else {
        Interval there = atPoint[node.operand(0).index()];
        estimators.add(node, (there.isFinite() ? there : range(node.operand(0))).middle());
      }
    }
    contractor.factorizations.forEach(
        identity -> estimators.addProduct(identity.left(), identity.right(), identity.product()));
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

  private void addSum(Expression node) {
    Map<Expression, Interval> terms = new LinkedHashMap<>(Map.of(node, Interval.ONE));
    for (int k = 0; k < node.arity(); k++) {
      terms.put(node.operand(k), node.factor(k).negate());
    }
    if (!add(terms, node.factor(node.arity()), 0)) {
      add(terms, node.factor(node.arity()), 1);
      add(terms, node.factor(node.arity()), -1);
    }
  }

  private void addWholeTangents(Convexity convexity, double[] point, Interval[] box) {
    Tangents tangents = null;
    for (int i = box.length; i <= program.constraints(); i++) {
      Expression sum =
          i < program.constraints() ? program.constraint(i).expression() : program.objective();
      for (int sign = -1; sign <= 1 && !sum.isLinear(); sign += 2) {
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
    if (!(greatest > 1 / MAX_SCALE && greatest < MAX_SCALE)) {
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
    return program.variables().stream().mapToDouble(this::value).toArray();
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
