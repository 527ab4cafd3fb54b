package dev.trestle.real.lp;

/**
 * Scales the rows and columns of a matrix so that its entries are near 1. The factors are powers of
 * two, so they round nothing.
 */
final class Scaling {
  /** Coefficients beyond this range of magnitudes could underflow or overflow in a safe bound. */
  static final double EXTREME = 1e60;

  /** How often rows and columns are scaled in turn. */
  private static final int PASSES = 3;

  private Scaling() {}

  /** For each column and then each row's slack, the unit in which it is best measured. */
  static double[] units(SparseMatrix rows, int columns) {
    SparseMatrix transposed = rows.transpose(columns);
    int[] ofRows = new int[rows.lines()];
    int[] ofColumns = new int[columns];
    for (int pass = 0; pass < PASSES; pass++) {
      balance(rows, ofRows, ofColumns, false);
      balance(transposed, ofColumns, ofRows, false);
    }
    return units(rows, ofColumns);
  }

  /** The same, where the units of the columns are the first of those given. */
  static double[] units(SparseMatrix rows, int columns, double[] given) {
    int[] ofColumns = new int[columns];
    for (int j = 0; j < columns; j++) {
      ofColumns[j] = Math.getExponent(given[j]);
    }
    return units(rows, ofColumns);
  }

  private static double[] units(SparseMatrix rows, int[] ofColumns) {
    int[] ofRows = new int[rows.lines()];
    balance(rows, ofRows, ofColumns, true);
    double[] units = new double[ofColumns.length + ofRows.length];
    for (int j = 0; j < units.length; j++) {
      units[j] =
          Math.scalb(1.0, j < ofColumns.length ? ofColumns[j] : -ofRows[j - ofColumns.length]);
    }
    return units;
  }

  /**
   * Gives each line the exponent that takes its largest entry to 1, or the mean of its extremes.
   */
  private static void balance(SparseMatrix matrix, int[] own, int[] crossing, boolean byLargest) {
    for (int line = 0; line < own.length; line++) {
      int least = Integer.MAX_VALUE;
      int greatest = Integer.MIN_VALUE;
      for (int k = matrix.start[line]; k < matrix.start[line + 1]; k++) {
        int exponent = Math.getExponent(matrix.value[k]) + crossing[matrix.index[k]];
        least = Math.min(least, exponent);
        greatest = Math.max(greatest, exponent);
      }
      own[line] = least > greatest ? 0 : byLargest ? -greatest : -((least + greatest) >> 1);
    }
  }

  /** The factor that makes a typical cost 1, and none very large. */
  static double ofCosts(double[] costs) {
    int count = 0;
    long sum = 0;
    int greatest = Integer.MIN_VALUE;
    for (double cost : costs) {
      if (cost != 0) {
        count++;
        sum += Math.getExponent(cost);
        greatest = Math.max(greatest, Math.getExponent(cost));
      }
    }
    return count == 0 ? 1 : Math.scalb(1.0, -Math.max((int) (sum / count), greatest - 14));
  }

  /** Scaling is exact unless it leaves the normal range, so such bounds are loosened first. */
  static double scaledDown(double value, double unit) {
    if (value == 0 || (Math.abs(value) > 1 / EXTREME && Math.abs(value) < EXTREME)) {
      return value / unit;
    }
    return (value >= EXTREME
            ? EXTREME
            : value <= -EXTREME ? Double.NEGATIVE_INFINITY : -1 / EXTREME)
        / unit;
  }
}
