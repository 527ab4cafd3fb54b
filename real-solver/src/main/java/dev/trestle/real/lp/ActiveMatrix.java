package dev.trestle.real.lp;

import dev.trestle.kernel.IntList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The active submatrix of an LU factorisation: the part that Gaussian elimination has not reached.
 * It picks pivots that cause little fill (Markowitz, 1957) among the few shortest columns (Zlatev,
 * 1980).
 */
final class ActiveMatrix implements Nucleus {
  /** A pivot is at least this part of the largest entry in its column. */
  private static final double THRESHOLD = 0.1;

  /** A column without a larger entry makes the basis singular. */
  static final double LEAST_PIVOT = 1e-11;

  /** It counts as dense once this part of the entries is filled. */
  private static final double DENSITY = 0.3;

  /** While the pivots' columns are shorter than this, it is not worth looking. */
  private static final int DENSE_COLUMN = 24;

  /** A column gets an index if it is longer than this, and has an entry in one of so many rows. */
  private static final int LONG_COLUMN = 64;

  /** The Markowitz search looks at so many columns. More gives less fill, and takes longer. */
  private static final int COLUMNS_SEARCHED = 4;

  double leastPivot = LEAST_PIVOT;

  // The last pivot.
  private int pivotRow;
  private int pivotColumn;

  private long work;

  /** The work at which it next looks whether it has become dense. */
  private long nextLook;

  private int size;

  // Values are kept by column only. A row lists just the columns in which it has entries.
  private int[][] rowsOf = {};
  private double[][] values = {};
  private int[] columnLength = {};
  private int[][] columnsOf = {};
  private int[] rowLength = {};

  /** For a long column, one more than the place of each row's entry in it, or zero. */
  private int[] @Nullable [] placesIn = {};

  // The columns of each length form a ring, whose head is the node at size + length.
  private int[] next = new int[1];
  private int[] previous = new int[1];
  private final IntList singletonRows = new IntList();
  private double[] multipliers = {};
  private boolean[] met = {};
  private boolean[] isAside = {};

  /** Makes it an empty matrix of some size. */
  void reset(int newSize) {
    size = newSize;
    work = 0;
    nextLook = 0;
    if (size > rowLength.length) {
      int capacity = size + size / 2;
      rowsOf = new int[capacity][8];
      values = new double[capacity][8];
      columnsOf = new int[capacity][8];
      columnLength = new int[capacity];
      rowLength = new int[capacity];
      next = new int[2 * capacity + 1];
      previous = new int[2 * capacity + 1];
      multipliers = new double[capacity];
      met = new boolean[capacity];
      placesIn = new int[capacity][];
      isAside = new boolean[capacity];
    }
    Arrays.fill(columnLength, 0, size, 0);
    Arrays.fill(rowLength, 0, size, 0);
    Arrays.fill(placesIn, null);
    singletonRows.clear();
  }

  /** Gets ready to eliminate, once all entries are in. */
  void start() {
    for (int head = size; head <= 2 * size; head++) {
      next[head] = head;
      previous[head] = head;
    }
    for (int column = 0; column < size; column++) {
      link(column);
    }
  }

  void insert(int row, int column, double value) {
    if (columnLength[column] == rowsOf[column].length) {
      rowsOf[column] = Arrays.copyOf(rowsOf[column], 2 * columnLength[column]);
      values[column] = Arrays.copyOf(values[column], 2 * columnLength[column]);
    }
    rowsOf[column][columnLength[column]] = row;
    values[column][columnLength[column]++] = value;
    int[] places = placesIn[column];
    if (places != null) {
      places[row] = columnLength[column];
    }
    if (rowLength[row] == columnsOf[row].length) {
      columnsOf[row] = Arrays.copyOf(columnsOf[row], 2 * rowLength[row]);
    }
    columnsOf[row][rowLength[row]++] = column;
  }

  private void link(int column) {
    isAside[column] = false;
    int head = size + columnLength[column];
    next[column] = next[head];
    previous[column] = head;
    previous[next[head]] = column;
    next[head] = column;
  }

  private void unlink(int column) {
    if (isAside[column]) {
      return;
    }
    next[previous[column]] = next[column];
    previous[next[column]] = previous[column];
  }

  /** Keeps a column without a pivot out of the search until it changes. Its link stays. */
  private void setAside(int column) {
    unlink(column);
    isAside[column] = true;
  }

  @Override
  public int pivotRow() {
    return pivotRow;
  }

  @Override
  public int pivotColumn() {
    return pivotColumn;
  }

  @Override
  public long work() {
    return work;
  }

  /** What is left after a pivot, in the form that is the quicker one to eliminate. */
  Nucleus rest() {
    if (columnLength[pivotColumn] < DENSE_COLUMN || work < nextLook) {
      return this;
    }
    nextLook = work + 16L * size;
    IntList rows = new IntList();
    for (int row = 0; row < size; row++) {
      if (rowLength[row] > 0) {
        rows.add(row);
      }
    }
    // The shortest columns come first, which keeps the factors sparser.
    IntList columns = new IntList();
    long entries = 0;
    for (int length = 1; length <= size; length++) {
      for (int column = next[size + length]; column < size; column = next[column]) {
        columns.add(column);
        entries += length;
      }
    }
    return (double) entries > DENSITY * rows.size() * columns.size()
        ? dense(rows.toArray(), columns.toArray())
        : this;
  }

  private Nucleus dense(int[] rows, int[] columns) {
    int[] places = new int[size];
    for (int i = 0; i < rows.length; i++) {
      places[rows[i]] = i;
    }
    double[][] full = new double[columns.length][rows.length];
    for (int j = 0; j < columns.length; j++) {
      for (int k = 0; k < columnLength[columns[j]]; k++) {
        full[j][places[rowsOf[columns[j]][k]]] = values[columns[j]][k];
      }
    }
    return new DenseNucleus(rows, columns, full, leastPivot);
  }

  @Override
  public boolean choosePivot() {
    long best = Long.MAX_VALUE;
    if (next[size + 1] >= size) {
      while (!singletonRows.isEmpty()) {
        int row = singletonRows.removeLast();
        best = rowLength[row] == 1 ? consider(columnsOf[row][0], best) : best;
        if (best == 0) {
          return true;
        }
      }
    }
    for (int length = 1, searched = 0; length <= size; length++) {
      for (int column = next[size + length]; column < size; column = next[column]) {
        best = consider(column, best);
        if (best == Long.MAX_VALUE) {
          setAside(column);
        }
        if (best == 0 || (++searched >= COLUMNS_SEARCHED && best < Long.MAX_VALUE)) {
          return true;
        }
      }
    }
    return best < Long.MAX_VALUE;
  }

  /** Takes a pivot from the column if one causes less fill than the best so far. */
  private long consider(int column, long bestSoFar) {
    double least = leastPivot;
    for (int k = 0; k < columnLength[column]; k++) {
      double part = THRESHOLD * Math.abs(values[column][k]);
      least = part > least ? part : least;
    }
    long best = bestSoFar;
    for (int k = 0; k < columnLength[column]; k++) {
      long fill = (columnLength[column] - 1L) * (rowLength[rowsOf[column][k]] - 1);
      if (fill < best && Math.abs(values[column][k]) >= least) {
        best = fill;
        pivotRow = rowsOf[column][k];
        pivotColumn = column;
      }
    }
    return best;
  }

  @Override
  public double eliminate(SparseMatrix lower, SparseMatrix upper) {
    unlink(pivotColumn);
    double pivot = take(pivotColumn);
    int[] rows = rowsOf[pivotColumn];
    int length = columnLength[pivotColumn];
    for (int k = 0; k < length; k++) {
      multipliers[rows[k]] = values[pivotColumn][k] / pivot;
      lower.add(rows[k], multipliers[rows[k]]);
      forget(rows[k], pivotColumn);
    }
    for (int k = 0; k < rowLength[pivotRow]; k++) {
      int column = columnsOf[pivotRow][k];
      if (column != pivotColumn) {
        unlink(column);
        indexIfLong(column, length);
        double factor = take(column);
        upper.add(column, factor);
        if (length > 0) {
          subtractPivotColumn(column, factor);
        }
        link(column);
      }
    }
    rowLength[pivotRow] = 0;
    for (int k = 0; k < length; k++) {
      multipliers[rows[k]] = 0;
    }
    return pivot;
  }

  /** Without an index, a long column would be searched at each pivot of a short one. */
  private void indexIfLong(int column, int pivotLength) {
    int length = columnLength[column];
    if (length > Math.max(LONG_COLUMN + 4 * pivotLength, size / LONG_COLUMN)
        && placesIn[column] == null) {
      int[] places = new int[size];
      for (int k = 0; k < length; k++) {
        places[rowsOf[column][k]] = k + 1;
      }
      placesIn[column] = places;
      work += length + size / 4;
    }
  }

  private void subtractByIndex(int column, int[] places, double factor) {
    work += 4L * columnLength[pivotColumn];
    for (int k = 0; k < columnLength[pivotColumn]; k++) {
      int row = rowsOf[pivotColumn][k];
      int place = places[row] - 1;
      if (place < 0) {
        insert(row, column, -factor * multipliers[row]);
        continue;
      }
      values[column][place] -= factor * multipliers[row];
      if (Math.abs(values[column][place]) < CANCELLED) {
        drop(column, place);
        forget(row, column);
      }
    }
  }

  private void subtractPivotColumn(int column, double factor) {
    int[] places = placesIn[column];
    if (places != null) {
      subtractByIndex(column, places, factor);
      return;
    }
    work += 3L * (columnLength[column] + columnLength[pivotColumn]);
    for (int k = columnLength[column] - 1; k >= 0; k--) {
      int row = rowsOf[column][k];
      if (multipliers[row] != 0) {
        met[row] = true;
        values[column][k] -= factor * multipliers[row];
        if (Math.abs(values[column][k]) < CANCELLED) {
          drop(column, k);
          forget(row, column);
        }
      }
    }
    for (int k = 0; k < columnLength[pivotColumn]; k++) {
      int row = rowsOf[pivotColumn][k];
      if (!met[row]) {
        insert(row, column, -factor * multipliers[row]);
      }
      met[row] = false;
    }
  }

  /** Removes and returns a column's entry in the pivot row. */
  private double take(int column) {
    int[] places = placesIn[column];
    int k = places == null ? 0 : places[pivotRow] - 1;
    while (rowsOf[column][k] != pivotRow) {
      k++;
    }
    double value = values[column][k];
    drop(column, k);
    return value;
  }

  private void drop(int column, int k) {
    int last = --columnLength[column];
    int[] places = placesIn[column];
    if (places != null) {
      places[rowsOf[column][last]] = k + 1;
      places[rowsOf[column][k]] = 0;
    }
    rowsOf[column][k] = rowsOf[column][last];
    values[column][k] = values[column][last];
  }

  private void forget(int row, int column) {
    int k = 0;
    while (columnsOf[row][k] != column) {
      k++;
    }
    columnsOf[row][k] = columnsOf[row][--rowLength[row]];
    if (rowLength[row] == 1) {
      singletonRows.add(row);
    }
  }
}
