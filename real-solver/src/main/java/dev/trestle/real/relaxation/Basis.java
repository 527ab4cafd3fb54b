package dev.trestle.real.relaxation;

import java.util.Arrays;

/**
 * The basic columns of the floating-point simplex: factors, and the changes since in product form.
 */
final class Basis {
  private static final int MAX_UPDATES = 64;
  private static final double NEGLIGIBLE = 1e-14;

  /** The column in each position, and the position of each column or -1. */
  final int[] columns;

  final int[] positions;

  private final int[] slacks;
  private final Factors factors;

  // For each update: the entering column in terms of the basis before, without its pivot.
  private final SparseMatrix etas;
  private final int[] etaPositions = new int[MAX_UPDATES];
  private final double[] etaPivots = new double[MAX_UPDATES];
  private int updates;

  /** Starts from the slack columns. */
  Basis(SparseMatrix byColumn, SparseMatrix byRow, int[] slacks) {
    this.slacks = slacks;
    columns = new int[slacks.length];
    positions = new int[byColumn.lines()];
    factors = new Factors(byColumn, byRow);
    etas = new SparseMatrix(MAX_UPDATES, 4 * byColumn.index.length);
    reset();
  }

  private void reset() {
    Arrays.fill(positions, -1);
    for (int i = 0; i < slacks.length; i++) {
      columns[i] = slacks[i];
      positions[slacks[i]] = i;
    }
    factors.factor(columns, positions);
  }

  /** Factors afresh. A basis that has become singular gives way to the slacks. */
  void refactor() {
    updates = 0;
    if (!factors.factor(columns, positions)) {
      reset();
    }
  }

  /**
   * Returns false if it had to factor afresh, after which all values should be recomputed.
   *
   * @param solved what {@link #solve} made of the entering column
   */
  boolean replace(int position, int column, double[] solved) {
    positions[columns[position]] = -1;
    columns[position] = column;
    positions[column] = position;
    int entry = etas.start[updates];
    if (updates == MAX_UPDATES || entry + solved.length > etas.index.length) {
      refactor();
      return false;
    }
    for (int i = 0; i < solved.length; i++) {
      if (Math.abs(solved[i]) > NEGLIGIBLE && i != position) {
        etas.index[entry] = i;
        etas.value[entry++] = solved[i];
      }
    }
    etaPositions[updates] = position;
    etaPivots[updates++] = solved[position];
    etas.start[updates] = entry;
    return true;
  }

  /** Overwrites {@code b} with the solution of {@code B x = b}. */
  void solve(double[] vector) {
    factors.solve(vector);
    for (int k = 0; k < updates; k++) {
      if (vector[etaPositions[k]] != 0) {
        vector[etaPositions[k]] /= etaPivots[k];
        etas.addTo(vector, k, -vector[etaPositions[k]]);
      }
    }
  }

  /** Overwrites {@code c} with the solution of {@code y B = c}. */
  void solveTransposed(double[] vector) {
    for (int k = updates - 1; k >= 0; k--) {
      vector[etaPositions[k]] = (vector[etaPositions[k]] - etas.dot(k, vector)) / etaPivots[k];
    }
    factors.solveTransposed(vector);
  }
}
