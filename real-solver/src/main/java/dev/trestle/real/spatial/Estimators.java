package dev.trestle.real.spatial;

import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.RealFunction;
import dev.trestle.real.nlp.Expression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Linear under- and overestimators of a product or a function, within the ranges of its operands:
 * McCormick's inequalities, tangents and secants.
 */
public final class Estimators {
  /** A larger bound is treated as missing, since planes through it would be ill-conditioned. */
  static final double HUGE = 1e15;

  /** The upper end of the range of a node for a positive side, and otherwise the lower. */
  public record End(Expression node, int side) {}

  /**
   * A sum is at least a number, or at most it for a negative side. The true coefficients and the
   * number lie in the intervals.
   *
   * @param ends all that it takes from the ranges
   */
  public record Plane(Map<Expression, Interval> terms, Interval number, int side, List<End> ends) {}

  private final Function<Expression, Interval> ranges;
  private final Consumer<Plane> sink;

  public Estimators(Function<Expression, Interval> ranges, Consumer<Plane> sink) {
    this.ranges = ranges;
    this.sink = sink;
  }

  /** The nodes on whose ranges the planes of a node depend. */
  public static List<Expression> factors(Expression node) {
    return switch (node.kind()) {
      case PRODUCT -> List.of(node.operand(0), node.operand(1));
      case QUOTIENT -> List.of(node, node.operand(1));
      default -> List.of(node.operand(0));
    };
  }

  /** For a node that is no sum. A function gets one more tangent where its operand is the hint. */
  public void add(Expression node, double hint) {
    switch (node.kind()) {
      case PRODUCT -> addProduct(node.operand(0), node.operand(1), node);
      case QUOTIENT -> addProduct(node, node.operand(1), node.operand(0));
      default -> addFunction(node, hint);
    }
  }

  /** The same for one side and one point. A function gets only the line that is nearest there. */
  public void addNearest(Expression node, double hint, int side) {
    Interval x = ranges.apply(node.operand(0));
    int curved = node.kind() == Expression.Kind.FUNCTION ? node.function().curvedSide(x) : 0;
    if (curved == 0) {
      add(node, hint);
    } else if (curved == side) {
      addTangent(node, Math.max(x.low(), Math.min(x.high(), hint)), side);
    } else {
      addSecant(node, x, side);
    }
  }

  /** For ends {@code p} and {@code q}, the sign of {@code (a - p) * (b - q)} is known. */
  void addProduct(Expression a, Expression b, Expression product) {
    for (int corner = 0; corner < 4; corner++) {
      End first = new End(a, corner < 2 ? -1 : 1);
      End second = new End(b, corner % 2 == 0 ? -1 : 1);
      double p = value(first);
      double q = value(second);
      if (Math.max(Math.abs(p), Math.abs(q)) < HUGE) {
        Map<Expression, Interval> terms = new LinkedHashMap<>(Map.of(product, Interval.ONE));
        terms.merge(a, Interval.point(-q), Interval::plus);
        terms.merge(b, Interval.point(-p), Interval::plus);
        sink.accept(
            new Plane(
                terms,
                Interval.point(p).times(-q),
                first.side * second.side,
                List.of(first, second)));
      }
    }
  }

  private double value(End end) {
    return end.side > 0 ? ranges.apply(end.node).high() : ranges.apply(end.node).low();
  }

  private void addFunction(Expression node, double hint) {
    RealFunction function = node.function();
    Interval x = ranges.apply(node.operand(0));
    int side = function.curvedSide(x);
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
    for (double at : new double[] {x.low(), x.middle(), x.high(), hint}) {
      if (x.contains(at)) {
        addTangent(node, at, side);
      }
    }
    addSecant(node, x, -side);
  }

  private void addTangent(Expression node, double at, int side) {
    if (Double.isFinite(at)) {
      addLine(node, at, node.function().slope(Interval.point(at)), side);
    }
  }

  private void addSecant(Expression node, Interval x, int side) {
    if (x.isFinite() && !x.isPoint()) {
      Interval low = Interval.point(x.low());
      Interval high = Interval.point(x.high());
      Interval rise = node.function().image(high).minus(node.function().image(low));
      addLine(node, x.low(), rise.isFinite() ? rise.divide(high.minus(low)) : Interval.ALL, side);
    }
  }

  /**
   * The graph lies on one side of the line through one of its points, with a slope in an interval.
   */
  private void addLine(Expression node, double at, Interval slope, int side) {
    Interval value = Double.isFinite(at) ? node.function().image(Interval.point(at)) : Interval.ALL;
    if (value.isFinite() && slope.isFinite()) {
      Expression x = node.operand(0);
      double chosen = slope.middle();
      Interval distance = ranges.apply(x).minus(Interval.point(at));
      Map<Expression, Interval> terms = new LinkedHashMap<>(Map.of(node, Interval.ONE));
      terms.put(x, distance.isFinite() ? Interval.point(-chosen) : slope.negate());
      Interval number =
          distance.isFinite()
              ? value
                  .minus(Interval.point(at).times(chosen))
                  .plus(slope.minus(Interval.point(chosen)).times(distance))
              : value.minus(slope.times(at));
      sink.accept(new Plane(terms, number, side, List.of(new End(x, -1), new End(x, 1))));
    }
  }
}
