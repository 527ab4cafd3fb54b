package dev.trestle.real.lp;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The basic columns of the floating-point simplex: factors, and the changes since in product form.
 */
final class Basis {
  private static final int MAX_UPDATES = 100;

  /** The column in each position, and the position of each column or -1. */
  final int[] columns;

  final int[] positions;
  final Factors factors;

  // For each update: the entering column in terms of the basis before, without its pivot.
  private final SparseMatrix etas = new SparseMatrix();
  private final int[] etaPositions = new int[MAX_UPDATES];
  private final double[] etaPivots = new double[MAX_UPDATES];
  private long factorings;

  /** A basis to come back to. That costs next to nothing while its factors are still in use. */
  final class Mark {
    private final int[] saved = columns.clone();
    private int updates = etas.lines();
    private long factoring = factorings;

    void restore() {
      System.arraycopy(saved, 0, columns, 0, saved.length);
      if (factoring == factorings) {
        etas.truncate(updates);
        locate();
      } else {
        refactor();
        System.arraycopy(columns, 0, saved, 0, saved.length);
        updates = 0;
        factoring = factorings;
      }
    }
  }

  /** Starts from the slacks, which are the last columns. */
  Basis(SparseMatrix byColumn, int rows) {
    columns = IntStream.range(byColumn.lines() - rows, byColumn.lines()).toArray();
    positions = new int[byColumn.lines()];
    factors = new Factors(byColumn, rows);
    refactor();
  }

  boolean isFresh() {
    return etas.lines() == 0;
  }

  /** Factors afresh, which changes the positions, and the columns too if they were dependent. */
  void refactor() {
    etas.truncate(0);
    factorings++;
    factors.factor(columns);
    locate();
  }

  private void locate() {
    Arrays.fill(positions, -1);
    for (int i = 0; i < columns.length; i++) {
      positions[columns[i]] = i;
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
    int updates = etas.lines();
    if (updates == MAX_UPDATES || (updates > 20 && etas.entries() > 3 * factors.entries())) {
      refactor();
      return false;
    }
    for (int i = 0; i < solved.length; i++) {
      if (Math.abs(solved[i]) > Factors.NEGLIGIBLE && i != position) {
        etas.add(i, solved[i]);
      }
    }
    etas.endLine();
    etaPositions[updates] = position;
    etaPivots[updates] = solved[position];
    return true;
  }

  /** Overwrites {@code b} with the solution of {@code B x = b}. */
  void solve(double[] vector) {
    factors.solve(vector);
    for (int k = 0; k < etas.lines(); k++) {
      if (Math.abs(vector[etaPositions[k]]) > Factors.NEGLIGIBLE) {
        vector[etaPositions[k]] /= etaPivots[k];
        etas.addTo(vector, k, -vector[etaPositions[k]]);
      }
    }
  }

  /** Overwrites {@code c} with the solution of {@code y B = c}. */
  void solveTransposed(double[] vector) {
    for (int k = etas.lines() - 1; k >= 0; k--) {
      vector[etaPositions[k]] = (vector[etaPositions[k]] - etas.dot(k, vector)) / etaPivots[k];
    }
    factors.solveTransposed(vector);
  }
}
