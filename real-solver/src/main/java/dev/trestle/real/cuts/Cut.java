package dev.trestle.real.cuts;

import dev.trestle.real.interval.Interval;
import org.jspecify.annotations.Nullable;

/**
 * A cutting plane {@code sum <= limit} that every solution keeps. Its coefficients are short whole
 * numbers, so the exact solver can use it as it is.
 */
public final class Cut {
  /** A sum whose coefficients are all smaller is noise. */
  private static final double MIN_LARGEST = 1e-12;

  /** A sum with a larger coefficient is dropped. */
  private static final double MAX_LARGEST = 1e30;

  /** A cut with a larger limit is dropped. */
  private static final double MAX_LIMIT = 0x1p62;

  /** The limit of a cut with reals is rounded up to a multiple of one over this. */
  private static final double LIMIT_DENOMINATOR = 0x1p24;

  /** A scaled coefficient this near a whole number is rounded to it. */
  private static final double NEARLY_WHOLE = 1e-9;

  /** Unless smaller whole numbers fit, the largest coefficient has about this many bits. */
  private static final int BITS = 30;

  /** Coefficients this much smaller than the largest would make the simplex unstable. */
  private static final double TINY = 1e-7;

  /** The least coefficient is tried as each whole number up to this, to make all of them whole. */
  private static final int MAX_MULTIPLE = 24;

  public final int[] columns;
  public final double[] coefficients;
  public final double limit;

  /** The efficacy: how far the point is on the wrong side. */
  final double depth;

  final double norm;

  private Cut(int[] columns, double[] coefficients, double limit, Point point) {
    this.columns = columns;
    this.coefficients = coefficients;
    this.limit = limit;
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += coefficients[k] * point.value[columns[k]];
      squares += coefficients[k] * coefficients[k];
    }
    norm = Math.sqrt(squares);
    depth = (sum - limit) / norm;
  }

  /**
   * Rounds a valid inequality on the variables, and raises its limit by whatever that could cost
   * within their bounds. Returns null if a missing bound makes that impossible.
   */
  static @Nullable Cut of(Combination sum, double limit, Point point) {
    double largest = 0;
    for (int k = 0; k < sum.size; k++) {
      largest = Math.max(largest, Math.abs(sum.low[sum.columns[k]]));
    }
    if (!(largest > MIN_LARGEST && largest < MAX_LARGEST)) {
      return null;
    }
    double scale = scaleOf(sum, largest);
    point.work += 12L * sum.size;
    SafeRounding rounded = new SafeRounding(sum.size, limit, scale);
    boolean whole = true;
    for (int k = 0; k < sum.size; k++) {
      int j = sum.columns[k];
      boolean drops = Math.abs(sum.low[j]) < TINY * largest || point.lower[j] == point.upper[j];
      Interval bounds = new Interval(point.lower[j], point.upper[j]);
      if (rounded.add(j, sum.low[j], sum.high[j], bounds, drops)) {
        if (drops) {
          return null;
        }
        whole &= point.whole[j];
      }
    }
    int[] columns = rounded.columns();
    double raised = rounded.limit();
    if (columns.length == 0 || !(Math.abs(raised) < MAX_LIMIT)) {
      return null;
    }
    // A coarse limit keeps the denominators of exact solutions short.
    double coarse =
        whole ? Math.floor(raised) : Math.ceil(raised * LIMIT_DENOMINATOR) / LIMIT_DENOMINATOR;
    return new Cut(columns, rounded.coefficients(), coarse, point);
  }

  /** A factor that makes the coefficients nearly whole and small, or else a power of two. */
  private static double scaleOf(Combination sum, double largest) {
    double least = largest;
    for (int k = 0; k < sum.size; k++) {
      double size = Math.abs(sum.low[sum.columns[k]]);
      least = size < TINY * largest ? least : Math.min(least, size);
    }
    for (int multiple = 1; multiple <= MAX_MULTIPLE; multiple++) {
      boolean fits = true;
      for (int k = 0; fits && k < sum.size; k++) {
        double scaled = sum.low[sum.columns[k]] * multiple / least;
        fits =
            Math.abs(scaled - Math.rint(scaled)) < NEARLY_WHOLE
                && (scaled == Math.rint(scaled) || sum.isBounded(k));
      }
      if (fits) {
        return multiple / least;
      }
    }
    return Math.scalb(1.0, BITS - Math.getExponent(largest));
  }
}
