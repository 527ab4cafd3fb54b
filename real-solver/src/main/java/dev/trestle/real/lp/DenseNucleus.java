package dev.trestle.real.lp;

/**
 * The last part of an LU factorisation, once fill has made it dense. Plain Gaussian elimination
 * with partial pivoting is then several times as fast as one that keeps lists of entries.
 */
final class DenseNucleus implements Nucleus {
  /** The row and the column of the active matrix at each place. */
  private final int[] rows;

  private final int[] columns;

  /** By column. Only the rows and columns after the pivots so far are kept up to date. */
  private final double[][] values;

  private final double leastPivot;

  /** How many rows have had a pivot, which have been moved to the front. */
  private int done;

  /** The place of the next pivot's column. Those before it are eliminated or have no pivot. */
  private int current;

  private long work;

  DenseNucleus(int[] rows, int[] columns, double[][] values, double leastPivot) {
    this.rows = rows;
    this.columns = columns;
    this.values = values;
    this.leastPivot = leastPivot;
  }

  @Override
  public boolean choosePivot() {
    for (; current < columns.length && done < rows.length; current++) {
      double[] column = values[current];
      int best = done;
      for (int i = done + 1; i < rows.length; i++) {
        best = Math.abs(column[i]) > Math.abs(column[best]) ? i : best;
      }
      if (Math.abs(column[best]) >= leastPivot) {
        swapRows(done, best);
        return true;
      }
    }
    return false;
  }

  private void swapRows(int first, int second) {
    int row = rows[first];
    rows[first] = rows[second];
    rows[second] = row;
    for (int j = current; j < columns.length; j++) {
      double value = values[j][first];
      values[j][first] = values[j][second];
      values[j][second] = value;
    }
  }

  @Override
  public int pivotRow() {
    return rows[done];
  }

  @Override
  public int pivotColumn() {
    return columns[current];
  }

  @Override
  public double eliminate(SparseMatrix lower, SparseMatrix upper) {
    double[] multipliers = values[current];
    double pivot = multipliers[done];
    for (int i = done + 1; i < rows.length; i++) {
      multipliers[i] = Math.abs(multipliers[i]) < CANCELLED ? 0 : multipliers[i] / pivot;
      if (multipliers[i] != 0) {
        lower.add(rows[i], multipliers[i]);
      }
    }
    for (int j = current + 1; j < columns.length; j++) {
      double factor = values[j][done];
      if (Math.abs(factor) >= CANCELLED) {
        upper.add(columns[j], factor);
        subtract(values[j], factor, multipliers, done + 1);
        work += (rows.length - done) / 2;
      }
    }
    work += 4L * (rows.length - done + columns.length - current);
    done++;
    current++;
    return pivot;
  }

  private static void subtract(double[] column, double factor, double[] multipliers, int from) {
    for (int i = from; i < column.length; i++) {
      column[i] -= factor * multipliers[i];
    }
  }

  @Override
  public long work() {
    return work;
  }
}
