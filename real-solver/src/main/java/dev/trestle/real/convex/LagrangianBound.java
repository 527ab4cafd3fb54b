package dev.trestle.real.convex;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Enclosures;
import dev.trestle.real.nlp.Estimate;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.Row;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A safe Lagrangian lower bound, from multipliers that may be inexact. If their signs suit the
 * rows, the Lagrangian is nowhere above the objective at a solution. Where it is convex it lies
 * above its tangent plane, or above a paraboloid, whose minimum is easy to find.
 */
public final class LagrangianBound {
  /** Keeps a relative radius from vanishing at zero. */
  private static final double LEAST_SIZE = 1e-2;

  /** The relative radius within which the Hessian of a convex Lagrangian is enclosed. */
  private static final double NEARBY = 1e-4;

  /** A row that would spoil convexity is left out unless it is more active than this. */
  private static final double LEAST_ACTIVITY = 1e-4;

  /** An estimate this near an active bound, relatively, is moved onto it. */
  private static final double ON_BOUND = 1e-11;

  /** The most variables for which a dense Hessian is enclosed. */
  private static final int MAX_DENSE = 300;

  /** The shares of the diagonal of the Hessian that the paraboloid tries to keep. */
  private static final double[] SHARES = {1e-2, 1e-5, 1e-9};

  private final NonlinearProgram program;
  private final Interval[] box;
  private final Interval[] point;
  private final Interval[] weights;
  private final Interval[] gradient;
  private final Enclosures at;

  /** The active rows that are convex on their side, with their multipliers. */
  private final Map<Row, Double> active = new LinkedHashMap<>();

  private Interval value;
  private boolean convex;

  /** The box must lie in the one that the convexity is about. */
  public LagrangianBound(
      NonlinearProgram program, Convexity convexity, Interval[] box, Estimate estimate) {
    this.program = program;
    this.box = box;
    point = new Interval[box.length];
    for (int j = 0; j < box.length; j++) {
      double x = Math.max(box[j].low(), Math.min(box[j].high(), estimate.value(j)));
      double end = estimate.activity(j) > 0 ? box[j].high() : box[j].low();
      boolean snaps =
          Math.abs(estimate.activity(j)) > 1
              && Math.abs(x - end) < ON_BOUND * (1 + Math.abs(x))
              && !program.constraint(j).isOpen(estimate.activity(j) > 0 ? 1 : -1);
      point[j] = Interval.point(snaps ? end : x);
    }
    at = new Enclosures(program, point);
    weights = Enclosures.zeros(program.nodes().size());
    gradient = Enclosures.zeros(box.length);
    value = Interval.ZERO;
    convex = convexity.isConvex(program.objective(), 1);
    add(program.objective(), 1, Interval.ZERO);
    for (int i = box.length; i < program.constraints(); i++) {
      Row row = program.constraint(i);
      double multiplier = estimate.multiplier(i);
      int side = multiplier > 0 ? 1 : -1;
      Rational end = row.range().end(side);
      boolean suits = end != null && convexity.isConvex(row.expression(), side);
      if (end != null
          && multiplier != 0
          && Double.isFinite(multiplier)
          && (suits || row.range().isPoint() || Math.abs(estimate.activity(i)) > LEAST_ACTIVITY)) {
        convex &= suits;
        add(row.expression(), multiplier, Interval.enclosing(end));
        if (suits
            && (row.range().isPoint()
                ? !row.expression().isLinear()
                : Math.abs(estimate.activity(i)) > 1)) {
          active.put(row, multiplier);
        }
      }
    }
  }

  private void add(Expression node, double multiplier, Interval end) {
    weights[node.index()] = weights[node.index()].plus(Interval.point(multiplier));
    value =
        at.value(node).isFinite() && !at.isKinked(node)
            ? value.plus(at.value(node).minus(end).times(multiplier))
            : Interval.ALL;
    at.addGradient(node, Interval.point(multiplier), gradient);
  }

  /** The bound of the tangent, or minus infinity if the Lagrangian is not known to be convex. */
  public double firstOrder() {
    Interval sum = convex ? value : Interval.ALL;
    for (int j = 0; j < box.length; j++) {
      sum = sum.plus(gradient[j].times(box[j].minus(point[j])));
    }
    return sum.low();
  }

  /**
   * The range of a variable in which the tangent stays below a cutoff, given the first-order bound.
   */
  public Interval rangeBelow(int j, double bound, double cutoff) {
    Interval slope = gradient[j];
    if (slope.contains(0)
        || !Double.isFinite(bound)
        || !Double.isFinite(cutoff)
        || !box[j].isFinite()) {
      return box[j];
    }
    double reach = Interval.point(cutoff).minus(Interval.point(bound)).divide(slope.abs()).high();
    return box[j].intersect(
        Interval.point(slope.low() > 0 ? box[j].low() : box[j].high())
            .plus(new Interval(-reach, reach)));
  }

  /**
   * The bound of a paraboloid, from an enclosure of the Hessian. This may be asked for only once.
   *
   * <p>A convex Lagrangian needs no bounds on its variables: if it is higher on the border of a
   * neighbourhood than at the point, then it is so everywhere outside.
   */
  public double secondOrder(Limits limits) {
    if (box.length > MAX_DENSE
        || !value.isFinite()
        || !Arrays.stream(gradient).allMatch(Interval::isFinite)) {
      return Double.NEGATIVE_INFINITY;
    }
    Interval[] near = box.clone();
    for (int j = 0; j < box.length && convex; j++) {
      near[j] =
          box[j].intersect(
              point[j].plus(
                  new Interval(-NEARBY, NEARBY).times(LEAST_SIZE + point[j].magnitude())));
    }
    active.keySet().removeIf(row -> !convex && !row.expression().isLinear());
    // Half of each such multiplier goes to the tangent of its row.
    active.forEach(
        (row, multiplier) ->
            weights[row.expression().index()] =
                weights[row.expression().index()].minus(Interval.point(multiplier).times(0.5)));
    Interval[][] hessian = new Enclosures(program, near).hessian(weights, true);
    double[] curvatures = hessian == null ? null : curvatures(hessian, near, limits);
    if (curvatures == null) {
      return Double.NEGATIVE_INFINITY;
    }
    Interval least = Interval.ZERO;
    for (int j = 0; j < box.length; j++) {
      double byTangent = gradient[j].times(near[j].minus(point[j])).low();
      double byVertex =
          curvatures[j] > 0
              ? -gradient[j].square().divide(Interval.point(2 * curvatures[j])).high()
              : byTangent;
      least = least.plus(Interval.atLeast(Math.min(0, Math.max(byTangent, byVertex))));
    }
    for (int j = 0; j < box.length; j++) {
      for (double end : new double[] {near[j].low(), near[j].high()}) {
        Interval step = Interval.point(end).minus(point[j]);
        if (end != box[j].low()
            && end != box[j].high()
            && least
                    .plus(gradient[j].times(step))
                    .plus(step.square().times(curvatures[j] / 2))
                    .low()
                < 0) {
          return Double.NEGATIVE_INFINITY;
        }
      }
    }
    return value.plus(least).low();
  }

  /** A diagonal that the Hessian is at least, after changes that keep the bound valid, or null. */
  private double @Nullable [] curvatures(Interval[][] hessian, Interval[] near, Limits limits) {
    int[] curved = IntStream.range(0, box.length).filter(j -> !near[j].isPoint()).toArray();
    for (int j : curved) {
      // From an end that the gradient presses against, g d is at least g d / 2 + g d^2 / (2 width).
      boolean pressed =
          gradient[j].low() > 0
              ? point[j].low() == near[j].low()
              : gradient[j].high() < 0 && point[j].low() == near[j].high();
      if (pressed && near[j].isFinite()) {
        hessian[j][j] =
            hessian[j][j].plus(
                gradient[j].abs().divide(Interval.point(Math.nextUp(near[j].width()))));
        gradient[j] = gradient[j].times(0.5);
      }
    }
    double size =
        Arrays.stream(hessian)
            .flatMap(Arrays::stream)
            .mapToDouble(entry -> entry.abs().low())
            .max()
            .orElse(0);
    program.rows().stream()
        .filter(row -> row.range().isPoint() && row.expression().isLinear())
        .forEach(
            row -> augment(row, row.range().enclosure(), size, Double.POSITIVE_INFINITY, hessian));
    active.forEach((row, multiplier) -> augmentTangent(row, multiplier, near, size, hessian));
    int[] kept =
        Arrays.stream(curved)
            .filter(i -> Arrays.stream(curved).anyMatch(j -> hessian[i][j].magnitude() > 0))
            .toArray();
    double[] curvatures = new double[box.length];
    for (double share : SHARES) {
      Interval[][] rest = new Interval[kept.length][kept.length];
      for (int i = 0; i < kept.length; i++) {
        Interval[] row = hessian[kept[i]];
        Arrays.setAll(rest[i], j -> row[kept[j]]);
        curvatures[kept[i]] = Math.max(0, share * rest[i][i].low());
        rest[i][i] = rest[i][i].minus(Interval.point(curvatures[kept[i]]));
      }
      if (Semidefinite.isDefinite(rest, limits)) {
        return curvatures;
      }
    }
    return null;
  }

  /**
   * For a tangent {@code t <= 0} with a multiplier {@code m}, the function {@code (max(0, m + w
   * t)^2 - m^2) / (2 w)} is convex, and not positive at solutions (Rockafellar, 1973). Where {@code
   * w |t| <= m} it is {@code m t + w t^2 / 2}. So a variable that only rows hold gets a curvature
   * too.
   */
  private void augmentTangent(
      Row row, double multiplier, Interval[] near, double size, Interval[][] hessian) {
    Expression node = row.expression();
    Interval end = Interval.enclosing(requireNonNull(row.range().end(multiplier > 0 ? 1 : -1)));
    Interval tangent = at.value(node).minus(end);
    for (int k = 0; k < node.support().length; k++) {
      int j = node.support()[k];
      tangent = tangent.plus(at.gradient(node)[k].times(near[j].minus(point[j])));
    }
    augment(row, end, size, Math.abs(multiplier) / 4 / tangent.magnitude(), hessian);
  }

  /**
   * Adds the square of the tangent of a row less its end, so only curvature along the row counts.
   */
  private void augment(Row row, Interval end, double size, double maxWeight, Interval[][] hessian) {
    int[] support = row.expression().support();
    Interval[] normal = at.gradient(row.expression());
    double weight =
        Math.min(
            maxWeight,
            100 * size / Arrays.stream(normal).mapToDouble(entry -> entry.square().high()).sum());
    if (!Double.isFinite(weight)) {
      return;
    }
    Interval residual = at.value(row.expression()).minus(end);
    value = value.plus(residual.square().times(weight / 2));
    at.addGradient(row.expression(), residual.times(weight), gradient);
    for (int i = 0; i < support.length; i++) {
      for (int j = 0; j < support.length; j++) {
        hessian[support[i]][support[j]] =
            hessian[support[i]][support[j]].plus(normal[i].times(normal[j]).times(weight));
      }
    }
  }
}
