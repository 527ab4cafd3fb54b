package dev.trestle.real.barrier;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * A programme {@code min c x, A x = b}. Its free columns come first, then those with only {@code x
 * >= 0}, and then the boxed ones, which have a range too. It is made from one with {@code A x = 0}
 * and any bounds, by shifting and negating columns and by leaving out the fixed ones.
 */
public final class StandardForm {
  /** A bound this far away would swamp the other numbers, so it is left to the simplex. */
  private static final double DISTANT = 1e11;

  /** A column with a shorter range counts as fixed. */
  private static final double NARROW = 1e-11;

  private static final int FREE = 0;
  private static final int ONE_SIDED = 1;
  private static final int BOXED = 2;
  private static final int LEFT_OUT = 3;

  /** A sparse matrix by columns, whose last ones are the slacks of its rows. */
  public static final class Matrix {
    private final int rows;
    private final int[] start;
    private final int[] index;
    private final double[] value;

    public Matrix(int rows, int[] start, int[] index, double[] value) {
      this.rows = rows;
      this.start = start;
      this.index = index;
      this.value = value;
    }
  }

  final int rows;
  final int columns;
  final int firstBounded;
  final int firstBoxed;

  // By columns.
  final int[] start;
  final int[] index;
  final double[] value;

  final double[] costs;
  final double[] rightSide;

  /** The upper bounds of the boxed columns, from the first of those. */
  final double[] ranges;

  /** The given column behind each one here. */
  final int[] origins;

  /** The place here of each given row, or -1 if it constrains nothing. */
  final int[] rowPlaces;

  // A given column is its base plus its sign times the column here.
  final double[] bases;
  final byte[] signs;

  /** Copies what it needs of the programme. */
  public StandardForm(Matrix matrix, double[] cost, double[] lower, double[] upper) {
    bases = new double[cost.length];
    signs = new byte[cost.length];
    int[] kinds = new int[cost.length];

    for (int j = 0; j < cost.length; j++) {
      kinds[j] = classify(j, lower[j], upper[j]);
    }

    rowPlaces = new int[matrix.rows];
    rows = placeRows(matrix, kinds);
    int[] next = new int[LEFT_OUT + 2];
    for (int kind : kinds) {
      next[kind + 1]++;
    }
    for (int kind = 1; kind < next.length; kind++) {
      next[kind] += next[kind - 1];
    }
    firstBounded = next[ONE_SIDED];
    firstBoxed = next[BOXED];
    columns = next[LEFT_OUT];
    origins = new int[cost.length];
    for (int j = 0; j < cost.length; j++) {
      origins[next[kinds[j]]++] = j;
    }
    start = new int[columns + 1];
    index = new int[matrix.start[cost.length]];
    value = new double[index.length];
    costs = new double[columns];
    ranges = new double[columns - firstBoxed];
    rightSide = new double[rows];
    for (int place = 0; place < origins.length; place++) {
      int j = origins[place];
      copyColumn(matrix, j, place);
      if (place < columns) {
        costs[place] = signs[j] * cost[j];
      }
      if (kinds[j] == BOXED) {
        ranges[place - firstBoxed] = upper[j] - lower[j];
      }
    }
  }

  /** Measures a column from its bound that is nearer to zero, and returns its kind. */
  private int classify(int j, double low, double high) {
    boolean hasLow = low > -DISTANT;
    boolean hasHigh = high < DISTANT;
    boolean fromAbove = hasHigh && (!hasLow || Math.abs(high) < Math.abs(low));
    bases[j] = fromAbove ? high : hasLow ? low : 0;
    signs[j] = (byte) (fromAbove ? -1 : 1);
    if (!(high - low > NARROW)) {
      return LEFT_OUT;
    }
    return hasLow && hasHigh ? BOXED : hasLow || hasHigh ? ONE_SIDED : FREE;
  }

  /** Leaves out each row whose slack is free or whose other columns are fixed, with its slack. */
  private int placeRows(Matrix matrix, int[] kinds) {
    int firstSlack = kinds.length - matrix.rows;
    boolean[] isUsed = new boolean[matrix.rows];
    for (int j = 0; j < firstSlack; j++) {
      for (int k = matrix.start[j]; kinds[j] != LEFT_OUT && k < matrix.start[j + 1]; k++) {
        isUsed[matrix.index[k]] = true;
      }
    }
    int count = 0;
    for (int i = 0; i < matrix.rows; i++) {
      boolean stays = isUsed[i] && kinds[firstSlack + i] != FREE;
      rowPlaces[i] = stays ? count++ : -1;
      kinds[firstSlack + i] = stays ? kinds[firstSlack + i] : LEFT_OUT;
    }
    return count;
  }

  private void copyColumn(Matrix matrix, int j, int place) {
    boolean stays = place < columns;
    if (stays) {
      start[place + 1] = start[place];
    }
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; k++) {
      int row = rowPlaces[matrix.index[k]];
      if (row >= 0) {
        rightSide[row] -= matrix.value[k] * bases[j];
        if (stays) {
          index[start[place + 1]] = row;
          value[start[place + 1]++] = signs[j] * matrix.value[k];
        }
      }
    }
  }

  int entries() {
    return start[columns];
  }

  int length(int column) {
    return start[column + 1] - start[column];
  }

  double dot(int column, double[] vector) {
    double sum = 0;
    for (int k = start[column], end = start[column + 1]; k < end; k++) {
      sum += value[k] * vector[index[k]];
    }
    return sum;
  }

  /** Adds a multiple of a column to a vector. */
  void addTo(double[] vector, int column, double factor) {
    for (int k = start[column], end = start[column + 1]; k < end; k++) {
      vector[index[k]] += factor * value[k];
    }
  }

  /** The values of the given columns, from those here in some unit. */
  double[] givenValues(double[] x, double unit) {
    double[] values = bases.clone();
    for (int j = 0; j < columns; j++) {
      values[origins[j]] += signs[origins[j]] * x[j] * unit;
    }
    return values;
  }

  double[] givenDuals(double[] y, double unit) {
    return Arrays.stream(rowPlaces).mapToDouble(place -> place < 0 ? 0 : y[place] * unit).toArray();
  }

  /** The side of each given column, from that of each bounded one here. */
  byte[] givenSides(IntUnaryOperator side) {
    byte[] sides = new byte[bases.length];
    for (int j = firstBounded; j < columns; j++) {
      sides[origins[j]] = (byte) (side.applyAsInt(j) * signs[origins[j]]);
    }
    return sides;
  }
}
