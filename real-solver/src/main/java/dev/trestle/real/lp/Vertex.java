package dev.trestle.real.lp;

import java.util.Arrays;

/**
 * What the dual and the primal simplex share: a scaled programme {@code A x - s = 0} with bounds on
 * {@code x} and {@code s}, a basis, and the solution that goes with it.
 */
final class Vertex {
  static final double PRIMAL_TOLERANCE = 1e-8;
  static final double DUAL_TOLERANCE = 1e-9;

  final SparseMatrix byRow;
  final SparseMatrix byColumn;
  final Basis basis;
  final double[] lower;
  final double[] upper;

  /** The dual simplex perturbs these, and whoever calls it puts them back. */
  final double[] cost;

  final double[] x;
  final double[] reduced;

  /** The multipliers of the rows: the duals, or one row of the inverse basis. */
  final double[] multipliers;

  /** The entering column in terms of the basis. */
  final double[] column;

  /** The pivot row, and the columns outside the basis in which it may not be zero. */
  final double[] row;

  final int[] touched;
  int touchedCount;

  final double[] work;

  Vertex(SparseMatrix byRow, int size) {
    this.byRow = byRow;
    byColumn = byRow.transpose(size);
    basis = new Basis(byColumn, byRow.lines());
    lower = new double[size];
    upper = new double[size];
    cost = new double[size];
    x = new double[size];
    reduced = new double[size];
    row = new double[size];
    touched = new int[size + 1];
    multipliers = new double[byRow.lines()];
    column = new double[byRow.lines()];
    work = new double[byRow.lines()];
  }

  double objective() {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += cost[j] * x[j];
    }
    return sum;
  }

  void computeMultipliers() {
    for (int i = 0; i < multipliers.length; i++) {
      multipliers[i] = cost[basis.columns[i]];
    }
    basis.solveTransposed(multipliers);
  }

  void computeReducedCosts() {
    computeMultipliers();
    System.arraycopy(cost, 0, reduced, 0, cost.length);
    for (int i = 0; i < multipliers.length; i++) {
      if (multipliers[i] != 0) {
        byRow.addTo(reduced, i, -multipliers[i]);
      }
    }
    for (int j : basis.columns) {
      reduced[j] = 0;
    }
  }

  /** Computes the basic values from the others. */
  void computeValues() {
    Arrays.fill(work, 0);
    for (int j = 0; j < x.length; j++) {
      if (x[j] != 0 && basis.positions[j] < 0) {
        byColumn.addTo(work, j, -x[j]);
      }
    }
    basis.solve(work);
    for (int i = 0; i < work.length; i++) {
      x[basis.columns[i]] = work[i];
    }
  }

  /** The bound that a column outside the basis is at or should go to, or zero if it has none. */
  double restingPlace(int j, boolean prefersUpper) {
    if (upper[j] < Double.POSITIVE_INFINITY
        && (prefersUpper || lower[j] == Double.NEGATIVE_INFINITY)) {
      return upper[j];
    }
    return lower[j] > Double.NEGATIVE_INFINITY ? lower[j] : 0;
  }

  /** Whether moving a column outside the basis would lower the objective. */
  boolean canImprove(int j) {
    return reduced[j] < -DUAL_TOLERANCE
        ? x[j] < upper[j]
        : reduced[j] > DUAL_TOLERANCE && x[j] > lower[j];
  }

  /** How far a value is above its bounds, or below them if negative. */
  double excess(int j) {
    return x[j] > upper[j] ? x[j] - upper[j] : x[j] < lower[j] ? x[j] - lower[j] : 0;
  }

  void computeInverseRow(int position) {
    Arrays.fill(multipliers, 0);
    multipliers[position] = 1;
    basis.solveTransposed(multipliers);
  }

  /** Sets the multipliers and the pivot row. It leaves out fixed columns, which cannot enter. */
  void computeRow(int position) {
    computeInverseRow(position);
    Arrays.fill(row, 0);
    for (int i = 0; i < multipliers.length; i++) {
      if (Math.abs(multipliers[i]) > Factors.NEGLIGIBLE) {
        byRow.addTo(row, i, multipliers[i]);
      }
    }
    int count = 0;
    for (int j = 0; j < row.length; j++) {
      if (row[j] != 0 && basis.positions[j] < 0 && lower[j] != upper[j]) {
        touched[count++] = j;
      }
    }
    touchedCount = count;
  }

  void computeColumn(int entering) {
    Arrays.fill(column, 0);
    byColumn.addTo(column, entering, 1);
    basis.solve(column);
  }

  /** Whether the pivot is the same by row and by column, as it is while the factors are sound. */
  boolean pivotsAgree(int position, int entering) {
    return Math.abs(column[position] - row[entering])
        < (basis.isFresh() ? 0.5 : 1e-7) * Math.abs(column[position]);
  }

  void moveBasics(double[] direction, double step) {
    for (int i = 0; i < direction.length; i++) {
      if (direction[i] != 0) {
        x[basis.columns[i]] -= step * direction[i];
      }
    }
  }

  /** Pivots, and leaves the old column at a bound. Returns false if values must be recomputed. */
  boolean exchange(int position, int entering, double bound) {
    int leaving = basis.columns[position];
    double dualStep = reduced[entering] / column[position];
    for (int k = 0; k < touchedCount; k++) {
      reduced[touched[k]] -= dualStep * row[touched[k]];
    }
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;
    double step = (x[leaving] - bound) / column[position];
    moveBasics(column, step);
    x[entering] += step;
    x[leaving] = bound;
    return basis.replace(position, entering, column);
  }
}
