package dev.trestle.real.lp;

import java.util.Arrays;

/**
 * A row of the tableau, in the columns that can enter. It is computed by rows or by columns,
 * whichever is less work.
 */
final class PivotRow {
  // The entries are the first so many.
  final int[] columns;
  final double[] values;
  int size;

  /** The row of the inverse basis that it comes from: by slot, and by row. */
  private final SparseVector inverse;

  final double[] multipliers;

  private final Vertex lp;
  private final SparseVector products;

  /** The rows whose multipliers are not zero. */
  private final int[] rows;

  private int rowCount;
  private final double[] sums;
  private final int[] unfixed;
  private int unfixedCount;
  private long unfixedEntries;

  PivotRow(Vertex lp) {
    this.lp = lp;
    columns = new int[lp.x.length + 1];
    values = new double[lp.x.length + 1];
    sums = new double[lp.x.length];
    unfixed = new int[lp.x.length];
    inverse = lp.basis.newVector();
    products = lp.basis.newVector();
    multipliers = new double[lp.duals.length];
    rows = new int[lp.duals.length];
  }

  /** Sets the multipliers alone. Returns how many entries their rows have. */
  long invert(int slot) {
    for (int k = 0; k < rowCount; k++) {
      multipliers[rows[k]] = 0;
    }
    inverse.clear();
    inverse.add(slot, 1);
    lp.basis.solveTransposed(inverse, slot);
    long entries = 0;
    for (rowCount = 0; rowCount < inverse.size; rowCount++) {
      int row = lp.basis.rowOfSlot[inverse.index[rowCount]];
      rows[rowCount] = row;
      multipliers[row] = inverse.value[inverse.index[rowCount]];
      entries += lp.byRow.length(row);
    }
    return entries;
  }

  double squaredNorm() {
    double sum = 0;
    for (int k = 0; k < rowCount; k++) {
      sum += multipliers[rows[k]] * multipliers[rows[k]];
    }
    return sum;
  }

  /** The products of the multipliers with each row of the inverse basis. */
  SparseVector solvedInverse() {
    products.clear();
    for (int k = 0; k < inverse.size; k++) {
      products.add(inverse.index[k], inverse.value[inverse.index[k]]);
    }
    lp.basis.solve(products, false);
    return products;
  }

  void compute(int slot) {
    long entries = invert(slot);
    if (lp.fixingsChanged) {
      listUnfixed();
    }
    size = 0;
    if (entries > unfixedEntries + 3L * unfixedCount) {
      byColumns();
      lp.work += unfixedEntries + 4L * unfixedCount;
      return;
    }
    for (int k = 0; k < rowCount; k++) {
      lp.byRow.addTo(sums, rows[k], multipliers[rows[k]]);
    }
    if (2 * entries < unfixedCount + sums.length / 8) {
      collectFromRows();
      lp.work += 4 * entries;
    } else {
      collectFromUnfixed();
      lp.work += entries + 2L * unfixedCount + sums.length / 8;
    }
  }

  private void listUnfixed() {
    lp.fixingsChanged = false;
    unfixedCount = 0;
    unfixedEntries = 0;
    for (int j = 0; j < unfixed.length; j++) {
      if (lp.lower[j] != lp.upper[j]) {
        unfixed[unfixedCount++] = j;
        unfixedEntries += lp.byColumn.length(j);
      }
    }
    lp.work += unfixed.length;
  }

  private void byColumns() {
    for (int k = 0; k < unfixedCount; k++) {
      int j = unfixed[k];
      if (lp.ways[j] != 0) {
        offer(j, lp.byColumn.dot(j, multipliers));
      }
    }
  }

  private void collectFromRows() {
    SparseMatrix byRow = lp.byRow;
    for (int r = 0; r < rowCount; r++) {
      for (int k = byRow.start[rows[r]], end = byRow.start[rows[r] + 1]; k < end; k++) {
        int j = byRow.index[k];
        offer(j, sums[j]);
        sums[j] = 0;
      }
    }
  }

  private void collectFromUnfixed() {
    for (int k = 0; k < unfixedCount; k++) {
      offer(unfixed[k], sums[unfixed[k]]);
    }
    Arrays.fill(sums, 0);
  }

  private void offer(int j, double value) {
    if (lp.ways[j] != 0 && Math.abs(value) > SparseVector.NEGLIGIBLE) {
      columns[size] = j;
      values[size++] = value;
    }
  }

  /** The entry in a column, or zero. */
  double valueIn(int column) {
    return lp.byColumn.dot(column, multipliers);
  }

  void takeDualStep(double step) {
    for (int k = 0; k < size; k++) {
      lp.reduced[columns[k]] -= step * values[k];
    }
    for (int k = 0; k < rowCount; k++) {
      lp.duals[rows[k]] += step * multipliers[rows[k]];
    }
    lp.work += 5L * (size + rowCount);
  }
}
