package dev.trestle.real.cuts;

import dev.trestle.real.interval.Rounding;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Mixed-integer rounding (MIR): derives a cut from one combination of rows (Marchand and Wolsey,
 * 2001). It measures each variable from its nearer bound, tries a few divisors, and keeps the
 * deepest cut. Every floating-point step rounds toward a weaker cut (Cook, Dash, Fukasawa and
 * Goycoolea, 2009).
 */
final class MixedIntegerRounding {
  /** Keeps the norm of an empty cut from being zero. */
  private static final double LEAST_SQUARES = 1e-30;

  /** The fraction of a larger right side is mostly rounding error. */
  private static final double MAX_RIGHT_SIDE = 1e9;

  /** A smaller divisor would blow the other coefficients up. */
  private static final double LEAST_DIVISOR = 1e-6;

  /** A cut whose estimated depth is less is not worth computing. */
  private static final double LEAST_DEPTH = 1e-4;

  /** A column as its distance {@code t >= 0} from one of its bounds. */
  private static final class Distance {
    int column;
    boolean fromUpper;
    double coefficient;
    double value;
  }

  private final Point point;
  private final CutOptions options;
  private final Combination result;

  // The inequality to round: the sum of the distances times their coefficients is at most the
  // limit.
  private final List<Distance> integers = new ArrayList<>();
  private final List<Distance> reals = new ArrayList<>();
  private double limit;
  private double realSum;
  private double realSquares;

  MixedIntegerRounding(Point point, CutOptions options) {
    this.options = options;
    this.point = point;
    result = new Combination(point);
  }

  /**
   * The deepest cut from a combination that is zero in every solution, or null.
   *
   * @param sign by which the combination is multiplied first
   * @param isScaled whether it already has the scale to round at, as a row of the tableau has, so
   *     that its coefficients are not tried as divisors
   */
  @Nullable Cut cut(Combination zero, int sign, boolean isScaled) {
    if (!measureFromBounds(zero, sign)) {
      return null;
    }
    List<Distance> inside =
        integers.stream()
            .filter(
                term -> term.value > Point.INTEGRAL && Math.abs(term.coefficient) > LEAST_DIVISOR)
            .limit(isScaled ? 0 : options.maxDivisors())
            .toList();
    double factor = 1;
    double depth = depth(1);
    for (Distance term : inside) {
      double tried = depth(1 / Math.abs(term.coefficient));
      factor = tried > depth ? 1 / Math.abs(term.coefficient) : factor;
      depth = Math.max(depth, tried);
    }
    if (depth == Double.NEGATIVE_INFINITY) {
      return null;
    }
    for (double multiple = 2 * factor, last = 8 * factor; multiple <= last; multiple *= 2) {
      double tried = depth(multiple);
      factor = tried > depth ? multiple : factor;
      depth = Math.max(depth, tried);
    }
    for (Distance term : inside) {
      if (Double.isFinite(point.upper[term.column] - point.lower[term.column])) {
        complement(term);
        double tried = depth(factor);
        if (tried <= depth) {
          complement(term);
        }
        depth = Math.max(depth, tried);
      }
    }
    return depth > LEAST_DEPTH ? round(factor) : null;
  }

  private boolean measureFromBounds(Combination zero, int sign) {
    point.work += 4L * zero.size;
    integers.clear();
    reals.clear();
    limit = 0;
    realSum = 0;
    realSquares = 0;
    for (int k = 0; k < zero.size; k++) {
      int j = zero.columns[k];
      double low = sign > 0 ? zero.low[j] : -zero.high[j];
      double high = sign > 0 ? zero.high[j] : -zero.low[j];
      boolean fromUpper = point.upper[j] - point.value[j] < point.value[j] - point.lower[j];
      double bound = fromUpper ? point.upper[j] : point.lower[j];
      limit = Combination.addUp(limit, Combination.multiplyUp(bound > 0 ? low : high, -bound));
      if (Double.isInfinite(bound) && (low != 0 || high != 0)) {
        return false;
      }
      double coefficient = fromUpper ? -high : low;
      if (point.lower[j] != point.upper[j]
          && (point.whole[j] ? coefficient != 0 : coefficient < 0)) {
        Distance term = new Distance();
        term.column = j;
        term.fromUpper = fromUpper;
        term.coefficient = coefficient;
        term.value = Math.abs(point.value[j] - bound);
        (point.whole[j] ? integers : reals).add(term);
        realSum += point.whole[j] ? 0 : coefficient * term.value;
        realSquares += point.whole[j] ? 0 : Math.pow(coefficient * point.weight(j), 2);
      }
    }
    return !integers.isEmpty();
  }

  /** Measures an integer from its other bound. */
  private void complement(Distance term) {
    double range = point.upper[term.column] - point.lower[term.column];
    limit = Combination.addUp(limit, Combination.multiplyUp(-term.coefficient, range));
    term.fromUpper = !term.fromUpper;
    term.coefficient = -term.coefficient;
    term.value = range - term.value;
  }

  /** Estimates how deep the cut would be if the inequality were multiplied by this factor first. */
  private double depth(double factor) {
    double floor = Math.floor(limit * factor);
    double fraction = limit * factor - floor;
    if (!(fraction > options.minFraction()
        && fraction < 1 - options.minFraction()
        && Math.abs(floor) < MAX_RIGHT_SIDE)) {
      return Double.NEGATIVE_INFINITY;
    }
    point.work += integers.size();
    double sum = realSum * factor - (1 - fraction) * floor;
    double squares = realSquares * factor * factor;
    for (Distance term : integers) {
      double scaled = term.coefficient * factor;
      double whole = Math.floor(scaled);
      double rounded =
          (1 - fraction) * whole + (scaled - whole > fraction ? scaled - whole - fraction : 0);
      sum += rounded * term.value;
      squares += rounded * rounded;
    }
    return sum / Math.sqrt(squares + LEAST_SQUARES);
  }

  private @Nullable Cut round(double factor) {
    // Past 1, the fraction of a double and its complement are both exact.
    double scaled = Combination.multiplyUp(limit, factor);
    scaled = Math.abs(scaled) < 1 ? Combination.addUp(scaled, 2) - 2 : scaled;
    double fraction = scaled - Math.floor(scaled);
    result.clear();
    double right = Combination.multiplyUp(1 - fraction, Math.floor(scaled));
    for (Distance term : integers) {
      double coefficient = Rounding.multiplyDown(term.coefficient, factor);
      double whole = Math.floor(coefficient);
      double above = Rounding.addDown(Rounding.addDown(coefficient, -whole), -fraction);
      right =
          restore(
              term,
              Rounding.addDown(Rounding.multiplyDown(1 - fraction, whole), Math.max(0, above)),
              right);
    }
    for (Distance term : reals) {
      right = restore(term, Rounding.multiplyDown(term.coefficient, factor), right);
    }
    return Cut.of(result, right, point);
  }

  private double restore(Distance term, double coefficient, double right) {
    return result.addDistance(term.column, term.fromUpper, coefficient, right);
  }
}
