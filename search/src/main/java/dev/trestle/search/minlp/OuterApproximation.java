package dev.trestle.search.minlp;

import static dev.trestle.fd.learning.Views.variableIndex;

import dev.trestle.fd.learning.Inequality;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.LinearForm;
import dev.trestle.real.convex.Tangents;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.spatial.Estimators;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.RealConstraints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Outer approximation: cuts off LP points that lie off the graph of a non-linear term, by tangents,
 * secants, McCormick planes and perspective cuts.
 *
 * <p>A plane that rests on the root's ranges holds everywhere. One that rests on narrower cells
 * holds only while they do. Those bounds then enter the LP's reasons, so the search learns from
 * spatial branching too.
 */
final class OuterApproximation {
  /** An on/off variable counts as off below this, and a tangent is too steep past its inverse. */
  private static final double TINY = 1e-6;

  /** How far toward the middle of its range a point moves if it has no tangent. */
  private static final double[] NUDGES = {0, 1e-6, 1e-4, 1e-2};

  final TermColumns terms;
  final Columns columns;

  private final OnOffVariables onOff;
  private final ConeCuts cones;

  /** The nodes on whose present ranges planes may rest. */
  final Set<Expression> factors = new LinkedHashSet<>();

  /** The variables of their cells. */
  private final BitSet factorCells = new BitSet();

  private final Interval[] values;
  private double[] point = {};

  // The deepest plane so far for the node at hand, and its distance from the point.
  private @Nullable LpRow deepest;
  private double depth;
  private double leastDepth;

  OuterApproximation(TermColumns terms, Columns columns, List<RealConstraints.Half> rows) {
    this.terms = terms;
    this.columns = columns;
    onOff = new OnOffVariables(terms, columns, rows);
    cones = new ConeCuts(terms, columns, rows);
    values = new Interval[terms.graph.nodes().size()];
    for (Expression node : terms.operations) {
      for (int side = -1; side <= 1; side += 2) {
        if (terms.isWanted(node, side) && needsBranching(node, side, terms::atRoot)) {
          factors.addAll(Estimators.factors(node));
        }
      }
    }
    factors.stream()
        .map(terms::cell)
        .filter(Objects::nonNull)
        .forEach(cell -> factorCells.set(cell.variable().index()));
  }

  /** Whether tangents cannot close in on one side of a node, within some ranges. */
  boolean needsBranching(Expression node, int side, Function<Expression, Interval> ranges) {
    return !terms.needsWholeTangents(node, side)
        && !TermColumns.isCurved(node, side, ranges.apply(node.operand(0)));
  }

  /** Whether a rise of a term of the search may bring new planes. */
  boolean dependsOn(int term) {
    return !Inequality.isLiteral(term) && factorCells.get(variableIndex(term));
  }

  /** By how much a node is too low at a point for its operands, or NaN where they give no value. */
  double error(Expression node, double[] at) {
    for (int k = 0; k < node.arity(); k++) {
      values[node.operand(k).index()] = Interval.point(at[terms.column(node.operand(k))]);
    }
    Interval image = node.image(values);
    return image.isFinite() ? image.middle() - at[terms.column(node)] : Double.NaN;
  }

  /** Rows that hold at the present node of the search, and that a point violates. */
  List<LpRow> separate(double[] at, Precision precision) {
    leastDepth = precision.depth;
    point = at;
    List<LpRow> found = new ArrayList<>();
    Map<Double, Tangents> tangents = new HashMap<>();
    Interval[] box = null;
    for (Expression node : terms.operations) {
      for (int side = -1; side <= 1; side += 2) {
        if (!terms.isWanted(node, side)) {
          continue;
        }
        deepest = null;
        depth = leastDepth;
        if (terms.needsWholeTangents(node, side)) {
          box = box != null ? box : terms.box();
          offerTangent(node, side, box, tangents);
        } else if (onOff.of(node) != null
            || !(side * error(node, at) <= leastDepth * Math.abs(at[terms.column(node)]))) {
          offerEstimators(node, side);
        }
        Stream.ofNullable(deepest).forEach(found::add);
      }
    }
    cones.separate(at, leastDepth, found);
    factors.forEach(factor -> addBound(factor, found));
    columns.log.charge(4L * terms.operations.size() + 100L * found.size());
    columns.log.store().engine().statistics().add(Counter.CUTS, found.size());
    return found;
  }

  /**
   * Adds a row for a present bound that the point violates, since the LP's bounds on a real do not
   * follow its cell.
   */
  private void addBound(Expression factor, List<LpRow> found) {
    Interval range = terms.present(factor);
    int side = point[terms.column(factor)] < range.low() ? 1 : -1;
    double end = side > 0 ? range.low() : range.high();
    deepest = null;
    depth = leastDepth;
    if (!range.contains(point[terms.column(factor)])) {
      offer(
          factor,
          new Estimators.Plane(
              Map.of(factor, Interval.ONE),
              Interval.point(end),
              side,
              List.of(new Estimators.End(factor, -side))),
          true);
    }
    Stream.ofNullable(deepest).forEach(found::add);
  }

  private static double nudged(double value, Interval range, double part) {
    double inside = Math.max(range.low(), Math.min(range.high(), value));
    return inside
        + part * (range.isFinite() ? range.middle() - inside : inside == range.high() ? -1 : 1);
  }

  private void offerTangent(
      Expression node, int side, Interval[] box, Map<Double, Tangents> known) {
    LinearForm<Expression> below = null;
    for (int k = 0; k < NUDGES.length && below == null; k++) {
      below =
          known.computeIfAbsent(NUDGES[k], part -> tangentsNear(box, part)).below(node, side, box);
    }
    if (below != null) {
      Map<Expression, Interval> plane = new LinkedHashMap<>(Map.of(node, Interval.point(side)));
      below
          .addends()
          .forEach(
              addend ->
                  plane.put(addend.variable(), Interval.enclosing(addend.coefficient()).negate()));
      offer(
          node,
          new Estimators.Plane(plane, Interval.enclosing(below.constant()), 1, List.of()),
          false);
    }
  }

  private Tangents tangentsNear(Interval[] box, double part) {
    double[] variables = new double[box.length];
    Arrays.setAll(
        variables, j -> nudged(point[terms.column(terms.graph.nodes().get(j))], box[j], part));
    columns.log.charge(10L * values.length);
    return new Tangents(terms.graph, variables);
  }

  private void offerEstimators(Expression node, int side) {
    Expression operand = node.operand(0);
    double value = point[terms.column(operand)];
    OnOffVariables.Switch toggle = onOff.of(node);
    if (toggle != null && toggle.on(point) > TINY && onOff.atRest(operand).isFinite()) {
      // The deepest perspective cut touches the graph where the operand is once it is fully on.
      double rest = onOff.atRest(operand).middle();
      value = rest + (value - rest) / toggle.on(point);
    }
    boolean isLocal = needsBranching(node, side, terms::atRoot);
    for (int k = 0; k < NUDGES.length && deepest == null; k++) {
      // Rounding to a float keeps the slope of a square exact. An inexact slope could not be made
      // safe for an operand without bounds.
      double hint = (float) nudged(value, terms.atRoot(operand), NUDGES[k]);
      new Estimators(terms::atRoot, plane -> offer(node, plane, false))
          .addNearest(node, hint, side);
      if (isLocal) {
        new Estimators(terms::present, plane -> offer(node, plane, true))
            .addNearest(node, hint, side);
      }
      if (node.kind() != Expression.Kind.FUNCTION
          || node.function().slope(Interval.point(hint)).magnitude() < 1 / TINY) {
        break;
      }
    }
    columns.log.charge(30);
  }

  /** Keeps a plane of a node as a row if it is the deepest so far. */
  private void offer(Expression node, Estimators.Plane plane, boolean isLocal) {
    OnOffVariables.Switch toggle = node.kind() == Expression.Kind.FUNCTION ? onOff.of(node) : null;
    double slack = toggle == null ? 0 : onOff.slack(plane);
    double excess =
        plane.side() * plane.number().middle()
            + (toggle == null ? 0 : slack * (1 - toggle.on(point)));
    for (Map.Entry<Expression, Interval> term : plane.terms().entrySet()) {
      excess -= plane.side() * term.getValue().middle() * point[terms.column(term.getKey())];
    }
    if (!(excess > 0)) {
      return;
    }
    Map<Integer, Interval> sum = new TreeMap<>();
    plane
        .terms()
        .forEach((part, weight) -> sum.put(terms.column(part), weight.times(-plane.side())));
    Interval limit = plane.number().times(-plane.side());
    if (toggle != null && slack > 0) {
      sum.put(toggle.column(), Interval.point(toggle.off() == 1 ? slack : -slack));
      limit = limit.minus(Interval.point(toggle.off() == 1 ? 0 : slack));
    }
    int[] views =
        isLocal
            ? plane.ends().stream().filter(terms::hasMoved).mapToInt(terms::view).toArray()
            : new int[0];
    LpRow row = LpRow.ofPlane(sum, limit.high(), views, columns);
    double distance =
        row == null
            ? 0
            : row.distance(point)
                / (views.length > 0 && deepest != null && deepest.isGlobal()
                    ? terms.options.localPlaneGain()
                    : 1);
    if (row != null && distance > depth) {
      row.setTermColumn(terms.column(node));
      deepest = row;
      depth = distance;
    }
  }
}
