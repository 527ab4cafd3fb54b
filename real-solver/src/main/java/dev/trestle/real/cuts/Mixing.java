package dev.trestle.real.cuts;

import dev.trestle.kernel.IntList;
import dev.trestle.real.interval.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * Mixing cuts (Günlük and Pochet, 2001). They combine a series of inequalities {@code a t >= b}
 * with rising right sides, where each {@code t >= 0} is the distance of a column from a bound.
 * Along a path of a fixed-charge network that gives the (l, S) inequalities of lot sizing.
 *
 * <p>They are paired in turn, starting from {@code 0 >= 0} (Guan, Ahmed and Nemhauser, 2007). If
 * the mix so far has the coefficient m and the right side rises by d, a real gets {@code max(m, a)}
 * and an integer at most {@code m + d}. That is valid: if an integer that was held to {@code m + d}
 * is positive, the old mix and d reach the new side, and otherwise the new inequality does.
 */
final class Mixing {
  /** A cut must be violated by this part of its right side. */
  private static final double LEAST_VIOLATION = 1e-3;

  private final Point point;
  private final VariableBounds bounds;
  private final Combination result;

  // By column: its coefficient, and that of its switch if it is replaced by its variable bound.
  private final double[] own;
  private final double[] switched;
  private final IntList used = new IntList();
  private double right;
  private int steps;
  private double bestViolation;
  private @Nullable Cut best;

  Mixing(Point point, VariableBounds bounds) {
    this.point = point;
    this.bounds = bounds;
    result = new Combination(point);
    own = new double[point.value.length];
    switched = new double[point.value.length];
  }

  void start() {
    while (!used.isEmpty()) {
      own[used.last()] = 0;
      switched[used.removeLast()] = 0;
    }
    right = 0;
    steps = 0;
    best = null;
    bestViolation = LEAST_VIOLATION;
  }

  /** The most violated mix since the start. */
  @Nullable Cut best() {
    return best;
  }

  private boolean hasSwitch(int j) {
    return j < point.variables && bounds.switches[j] >= 0;
  }

  private boolean isFromUpper(int j) {
    return !hasSwitch(j) && point.upper[j] - point.value[j] < point.value[j] - point.lower[j];
  }

  private double bound(int j) {
    return isFromUpper(j) ? point.upper[j] : point.lower[j];
  }

  /**
   * Mixes in the inequality {@code zero >= 0}, for a combination that is zero in every solution.
   * Returns false if its right side is below the last one, which ends the series.
   */
  boolean add(Combination zero) {
    double side = 0;
    for (int k = 0; k < zero.size; k++) {
      int j = zero.columns[k];
      if (zero.low[j] != 0 || zero.high[j] != 0) {
        double bound = bound(j);
        side =
            Rounding.addDown(
                side, Rounding.multiplyDown(bound > 0 ? zero.high[j] : zero.low[j], -bound));
        side = Double.isFinite(bound) ? side : Double.NaN;
      }
    }
    point.work += 4L * zero.size;
    if (!(side > right)) {
      return side == right;
    }
    double rise = Combination.addUp(side, -right);
    right = side;
    for (int k = 0; k < zero.size; k++) {
      int j = zero.columns[k];
      if (point.lower[j] != point.upper[j]) {
        pair(j, isFromUpper(j) ? -zero.low[j] : zero.high[j], rise);
      }
    }
    // One inequality alone is better left to rounding.
    double violation = ++steps > 1 ? violation() : 0;
    if (violation > bestViolation) {
      bestViolation = violation;
      best = cut();
    }
    return true;
  }

  private void pair(int j, double coefficient, double rise) {
    if (!(coefficient > 0)) {
      return;
    }
    if (own[j] == 0) {
      used.add(j);
    }
    own[j] =
        Math.min(
            Math.max(own[j], coefficient),
            point.whole[j] ? Combination.addUp(own[j], rise) : Double.POSITIVE_INFINITY);
    if (hasSwitch(j)) {
      switched[j] =
          Math.min(
              Math.max(switched[j], Combination.multiplyUp(coefficient, bounds.factors[j])),
              Combination.addUp(switched[j], rise));
    }
  }

  private double asItIs(int j) {
    return own[j] * Math.abs(point.value[j] - bound(j));
  }

  private boolean prefersSwitch(int j) {
    return hasSwitch(j) && switched[j] * point.value[bounds.switches[j]] < asItIs(j);
  }

  /** By how much the point violates the mix, as a part of its right side. */
  private double violation() {
    double sum = 0;
    for (int k = 0; k < used.size(); k++) {
      int j = used.get(k);
      sum += prefersSwitch(j) ? switched[j] * point.value[bounds.switches[j]] : asItIs(j);
    }
    return 1 - sum / right;
  }

  private @Nullable Cut cut() {
    result.clear();
    double limit = -right;
    for (int k = 0; k < used.size(); k++) {
      int j = used.get(k);
      if (prefersSwitch(j)) {
        result.add(bounds.switches[j], -switched[j], -switched[j]);
      } else {
        limit = result.addDistance(j, isFromUpper(j), -own[j], limit);
      }
    }
    return Cut.of(result, limit, point);
  }
}
