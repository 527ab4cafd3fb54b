package dev.trestle.real.cholesky;

/**
 * Subtracts the product {@code L D L'} of one supernode's rows from a later supernode. It works on
 * tiles of three by three, whose sums fit in the registers of any processor. That needs no vector
 * instructions, so it is quick under either compiler of the JVM.
 */
final class BlockUpdate {
  private static final int TILE = 3;

  /** Where each row of the target starts in the factor, less the target's first column. */
  final int[] targetRows;

  private final double[] factor;
  private final double[] pivots;
  private final int[] rows;

  /** The rows of the source that are columns of the target, times the pivots. */
  private final double[][] scaled = new double[Supernodes.MAX_WIDTH][Supernodes.MAX_WIDTH];

  private int width;

  BlockUpdate(double[] factor, double[] pivots, int[] rows) {
    this.factor = factor;
    this.pivots = pivots;
    this.rows = rows;
    targetRows = new int[pivots.length];
  }

  /**
   * Entries above the target's diagonal may change too, and mean nothing.
   *
   * @param at where the source's row {@code rows[from]} starts in the factor
   * @param split the source's rows from {@code from} to here are columns of the target
   */
  void subtract(int firstColumn, int columns, int at, int from, int split, int to) {
    width = columns;
    if (width == 1) {
      subtractColumn(pivots[firstColumn], at - from, from, split, to);
      return;
    }
    int count = split - from;
    for (int j = 0; j < count; j++) {
      double[] line = scaled[j];
      for (int k = 0, p = at + j * columns; k < columns; k++) {
        line[k] = factor[p + k] * pivots[firstColumn + k];
      }
    }
    int i = from;
    for (; i + TILE <= to; i += TILE) {
      int start = at + (i - from) * columns;
      int end = Math.min(count, i - from + TILE);
      int j = 0;
      for (; j + TILE <= end; j += TILE) {
        subtractTile(start, i, j, from + j);
      }
      for (; j < end; j++) {
        subtractThree(start, i, scaled[j], rows[from + j]);
      }
    }
    for (; i < to; i++) {
      for (int j = Math.min(count - 1, i - from); j >= 0; j--) {
        factor[targetRows[rows[i]] + rows[from + j]] -= dot(at + (i - from) * columns, scaled[j]);
      }
    }
  }

  private void subtractColumn(double pivot, int offset, int from, int split, int to) {
    double[] values = factor;
    int[] index = rows;
    int[] targets = targetRows;
    for (int j = from; j < split; j++) {
      double weight = values[offset + j] * pivot;
      int column = index[j];
      for (int i = j; i < to; i++) {
        values[targets[index[i]] + column] -= weight * values[offset + i];
      }
    }
  }

  private double dot(int start, double[] line) {
    double sum = 0;
    for (int k = 0; k < width; k++) {
      sum += factor[start + k] * line[k];
    }
    return sum;
  }

  private void subtractThree(int start, int i, double[] line, int column) {
    double[] values = factor;
    int length = width;
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    for (int k = 0, second = start + length, third = second + length; k < length; k++) {
      s0 += values[start + k] * line[k];
      s1 += values[second + k] * line[k];
      s2 += values[third + k] * line[k];
    }
    values[targetRows[rows[i]] + column] -= s0;
    values[targetRows[rows[i + 1]] + column] -= s1;
    values[targetRows[rows[i + 2]] + column] -= s2;
  }

  private void subtractTile(int start, int i, int line, int j) {
    double[] values = factor;
    double[] b0 = scaled[line];
    double[] b1 = scaled[line + 1];
    double[] b2 = scaled[line + 2];
    int length = width;
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s20 = 0;
    double s21 = 0;
    double s22 = 0;
    for (int k = 0, second = start + length, third = second + length; k < length; k++) {
      double y0 = b0[k];
      double y1 = b1[k];
      double y2 = b2[k];
      double x = values[start + k];
      s00 += x * y0;
      s01 += x * y1;
      s02 += x * y2;
      x = values[second + k];
      s10 += x * y0;
      s11 += x * y1;
      s12 += x * y2;
      x = values[third + k];
      s20 += x * y0;
      s21 += x * y1;
      s22 += x * y2;
    }
    int c0 = rows[j];
    int c1 = rows[j + 1];
    int c2 = rows[j + 2];
    int row = targetRows[rows[i]];
    values[row + c0] -= s00;
    values[row + c1] -= s01;
    values[row + c2] -= s02;
    row = targetRows[rows[i + 1]];
    values[row + c0] -= s10;
    values[row + c1] -= s11;
    values[row + c2] -= s12;
    row = targetRows[rows[i + 2]];
    values[row + c0] -= s20;
    values[row + c1] -= s21;
    values[row + c2] -= s22;
  }
}
