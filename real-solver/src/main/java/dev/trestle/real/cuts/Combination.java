package dev.trestle.real.cuts;

import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.SparseMatrix;

/**
 * A linear combination of rows, as a sparse sum over the variables and slacks. Each coefficient is
 * kept as an interval, so that rounding errors cannot make a cut invalid.
 */
final class Combination {
  final double[] low;
  final double[] high;

  /** The columns whose coefficients may not be zero are the first so many. */
  final int[] columns;

  int size;
  private final Point point;
  private final boolean[] listed;

  Combination(Point point) {
    this.point = point;
    low = new double[point.value.length];
    high = new double[low.length];
    columns = new int[low.length];
    listed = new boolean[low.length];
  }

  static double addUp(double a, double b) {
    return -Rounding.addDown(-a, -b);
  }

  static double multiplyUp(double a, double b) {
    return -Rounding.multiplyDown(-a, b);
  }

  void clear() {
    for (int k = 0; k < size; k++) {
      low[columns[k]] = 0;
      high[columns[k]] = 0;
      listed[columns[k]] = false;
    }
    size = 0;
  }

  void copy(Combination other) {
    clear();
    for (int k = 0; k < other.size; k++) {
      add(other.columns[k], other.low[other.columns[k]], other.high[other.columns[k]]);
    }
  }

  void add(int j, double least, double greatest) {
    if (!listed[j]) {
      listed[j] = true;
      columns[size++] = j;
    }
    low[j] = Rounding.addDown(low[j], least);
    high[j] = addUp(high[j], greatest);
  }

  /** Adds a multiple of a row's sum. */
  void addSum(int row, double factor) {
    SparseMatrix rows = point.rows;
    point.work += 3L * rows.length(row);
    for (int k = rows.start(row); k < rows.start(row + 1); k++) {
      double value = rows.value(k);
      // A coefficient that is too long for a double is within one unit in the last place.
      double doubt = point.exact[row] ? 0 : Math.copySign(Math.ulp(value), factor);
      add(
          rows.index(k),
          Rounding.multiplyDown(factor, value - doubt),
          multiplyUp(factor, value + doubt));
    }
  }

  /** Adds a multiple of a row's sum less its slack, which is zero in every solution. */
  void addEquation(int row, double factor) {
    addSum(row, factor);
    add(point.variables + row, -factor, -factor);
  }

  /** Takes a variable out, by the row of an entry in its column. */
  void eliminate(int j, int entry) {
    addEquation(point.byColumn.index(entry), -low[j] / point.byColumn.value(entry));
  }

  /**
   * Adds a multiple of a column's distance from a bound, in terms of the variables, to the left
   * side of an inequality {@code sum <= right}. Returns the new right side.
   */
  double addDistance(int j, boolean fromUpper, double coefficient, double right) {
    double signed = fromUpper ? -coefficient : coefficient;
    if (signed == 0) {
      return right;
    }
    if (j < point.variables) {
      add(j, signed, signed);
    } else {
      addSum(j - point.variables, signed);
    }
    return addUp(right, multiplyUp(signed, fromUpper ? point.upper[j] : point.lower[j]));
  }

  /** Whether the column in this position has both its bounds. */
  boolean isBounded(int k) {
    return Double.isFinite(point.upper[columns[k]] - point.lower[columns[k]]);
  }
}
