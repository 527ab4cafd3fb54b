package dev.trestle.real.cuts;

import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import java.util.Arrays;

/**
 * Turns a valid inequality {@code sum <= limit}, whose coefficients are known only as intervals,
 * into a valid one with whole coefficients. The limit rises by the most that each rounding could
 * add to the sum within the bounds of its column.
 */
public final class SafeRounding {
  private final double scale;
  private final int[] columns;
  private final double[] coefficients;
  private int size;
  private double limit;

  /**
   * Starts an inequality without terms.
   *
   * @param capacity the most terms that will be added
   * @param scale the positive factor by which everything is multiplied before it is rounded
   */
  public SafeRounding(int capacity, double limit, double scale) {
    this.scale = scale;
    this.limit = Combination.multiplyUp(limit, scale);
    columns = new int[capacity];
    coefficients = new double[capacity];
  }

  /**
   * Adds a term whose true coefficient lies between two ends, and returns whether it has kept it.
   *
   * @param drops whether to round it to zero, unless a missing bound forbids that
   */
  public boolean add(int column, double least, double greatest, Interval bounds, boolean drops) {
    double low = Rounding.multiplyDown(least, scale);
    double high = Combination.multiplyUp(greatest, scale);
    double rounded = drops ? 0 : Math.rint(low);
    if (Double.isInfinite(cost(rounded, low, high, bounds))) {
      // With one bound, rounding in the right direction costs only a finite amount.
      rounded = Double.isFinite(bounds.low()) ? Math.floor(low) : Math.ceil(high);
    }
    limit = Combination.addUp(limit, cost(rounded, low, high, bounds));
    if (rounded != 0) {
      columns[size] = column;
      coefficients[size++] = rounded;
    }
    return rounded != 0;
  }

  /** The most that a term can rise by when its coefficient is rounded. */
  private static double cost(double rounded, double low, double high, Interval bounds) {
    if (low == rounded && high == rounded) {
      return 0;
    }
    return new Interval(Rounding.addDown(rounded, -high), Combination.addUp(rounded, -low))
        .times(bounds)
        .high();
  }

  public int[] columns() {
    return Arrays.copyOf(columns, size);
  }

  public double[] coefficients() {
    return Arrays.copyOf(coefficients, size);
  }

  /** It is infinite if an inexact coefficient belongs to a column without bounds. */
  public double limit() {
    return limit;
  }
}
