package dev.trestle.real.lp;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The sparse LU factors of a basis. Each column is moved to the position of its pivot's row, so
 * that solving needs no permutation.
 */
final class Factors {
  /** Smaller values are what cancellation leaves of a zero. */
  static final double NEGLIGIBLE = 1e-14;

  /** The row of each pivot, in the order of elimination. */
  final int[] order;

  private final SparseMatrix byColumn;
  private final ActiveMatrix active;
  private final double[] inversePivots;
  private final int[] rowOfSlot;
  private final int[] stepOfRow;

  // L has a line for each pivot with entries below it. U is kept both ways, so that either solve
  // can skip zeros.
  private final SparseMatrix lower = new SparseMatrix();
  private final int[] lowerRows;
  private final SparseMatrix upperByStep = new SparseMatrix();
  private final SparseMatrix upperByColumn = new SparseMatrix();

  /** The last columns of the matrix are the slacks of its rows. */
  Factors(SparseMatrix byColumn, int size) {
    this.byColumn = byColumn;
    active = new ActiveMatrix(size);
    order = new int[size];
    inversePivots = new double[size];
    rowOfSlot = new int[size];
    stepOfRow = new int[size];
    lowerRows = new int[size];
  }

  int entries() {
    return lower.entries() + upperByStep.entries() + order.length;
  }

  /** Factors the columns and puts them in order. Slacks replace any that depend on the others. */
  void factor(int[] basic) {
    for (int rank = eliminate(basic); rank < order.length; rank = eliminate(basic)) {
      BitSet covered = new BitSet();
      Arrays.stream(order, 0, rank).forEach(covered::set);
      for (int slot = 0; slot < order.length; slot++) {
        if (rowOfSlot[slot] < 0) {
          int row = covered.nextClearBit(0);
          covered.set(row);
          basic[slot] = byColumn.lines() - order.length + row;
        }
      }
    }
    int[] given = basic.clone();
    for (int slot = 0; slot < order.length; slot++) {
      basic[rowOfSlot[slot]] = given[slot];
    }
    for (int k = 0; k < upperByStep.entries(); k++) {
      upperByStep.index[k] = rowOfSlot[upperByStep.index[k]];
    }
    upperByStep.transposeInto(upperByColumn, order.length);
    for (int k = 0; k < upperByColumn.entries(); k++) {
      upperByColumn.index[k] = order[upperByColumn.index[k]];
    }
  }

  /** Most of a basis has one entry to a column. Those pivots need no elimination. */
  private int takeUnitColumns(int[] basic) {
    Arrays.fill(rowOfSlot, -1);
    Arrays.fill(stepOfRow, -1);
    int steps = 0;
    for (int slot = 0; slot < basic.length; slot++) {
      int first = byColumn.start[basic[slot]];
      if (byColumn.start[basic[slot] + 1] == first + 1 && stepOfRow[byColumn.index[first]] < 0) {
        order[steps] = byColumn.index[first];
        rowOfSlot[slot] = order[steps];
        inversePivots[steps] = 1 / byColumn.value[first];
        stepOfRow[order[steps]] = steps++;
      }
    }
    upperByColumn.truncate(0);
    for (int slot = 0; slot < basic.length; slot++) {
      for (int k = byColumn.start[basic[slot]];
          rowOfSlot[slot] < 0 && k < byColumn.start[basic[slot] + 1];
          k++) {
        if (stepOfRow[byColumn.index[k]] >= 0) {
          upperByColumn.add(stepOfRow[byColumn.index[k]], byColumn.value[k]);
        }
      }
      upperByColumn.endLine();
    }
    upperByColumn.transposeInto(upperByStep, steps);
    return steps;
  }

  /** Returns the rank. */
  private int eliminate(int[] basic) {
    lower.truncate(0);
    int step = takeUnitColumns(basic);
    active.load(byColumn, basic, rowOfSlot, stepOfRow);
    for (; step < order.length && active.choosePivot(); step++) {
      int before = lower.entries();
      order[step] = active.pivotRow;
      rowOfSlot[active.pivotColumn] = active.pivotRow;
      inversePivots[step] = 1 / active.eliminate(lower, upperByStep);
      upperByStep.endLine();
      if (lower.entries() > before) {
        lowerRows[lower.lines()] = order[step];
        lower.endLine();
      }
    }
    return step;
  }

  /** Overwrites {@code b} with the solution of {@code B x = b}. */
  void solve(double[] vector) {
    for (int line = 0; line < lower.lines(); line++) {
      if (Math.abs(vector[lowerRows[line]]) > NEGLIGIBLE) {
        lower.addTo(vector, line, -vector[lowerRows[line]]);
      }
    }
    for (int step = order.length - 1; step >= 0; step--) {
      if (vector[order[step]] != 0) {
        substitute(vector, step, upperByColumn, order[step]);
      }
    }
  }

  /** Overwrites {@code c} with the solution of {@code y B = c}. */
  void solveTransposed(double[] vector) {
    for (int step = 0; step < order.length; step++) {
      if (vector[order[step]] != 0) {
        substitute(vector, step, upperByStep, step);
      }
    }
    for (int line = lower.lines() - 1; line >= 0; line--) {
      vector[lowerRows[line]] -= lower.dot(line, vector);
    }
  }

  private void substitute(double[] vector, int step, SparseMatrix upper, int line) {
    int row = order[step];
    if (Math.abs(vector[row]) > NEGLIGIBLE) {
      vector[row] *= inversePivots[step];
      upper.addTo(vector, line, -vector[row]);
    } else {
      vector[row] = 0;
    }
  }
}
