package dev.trestle.real.relaxation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ojalgo.matrix.decomposition.SparseLU;
import org.ojalgo.matrix.store.R064CSC;

/**
 * A factored basis. Most of a basis is triangular already, and is found by peeling off columns and
 * rows that have one entry. Only the nucleus that is left goes to ojAlgo's sparse LU, whose time
 * grows with the square of the size.
 */
final class Factors {
  private static final double LEAST_PIVOT = 1e-10;

  private final SparseMatrix byColumn;
  private final SparseMatrix byRow;
  private final int size;

  // The pivots: column singletons first, then row singletons, then the nucleus in any order.
  private final int[] rows;
  private final int[] positions;
  private final int[] columns;
  private final double[] pivots;
  private int columnSingletons;
  private int peeled;

  private final boolean[] rowDone;
  private final boolean[] positionDone;
  private final double[] result;
  private @Nullable SparseLU nucleus;
  private double[] part = {};

  Factors(SparseMatrix byColumn, SparseMatrix byRow) {
    OjAlgo.silence();
    this.byColumn = byColumn;
    this.byRow = byRow;
    size = byRow.lines();
    rows = new int[size];
    positions = new int[size];
    columns = new int[size];
    pivots = new double[size];
    rowDone = new boolean[size];
    positionDone = new boolean[size];
    result = new double[size];
  }

  /** Takes the column in each position and the reverse map. Returns false if it is singular. */
  boolean factor(int[] basic, int[] positionOf) {
    Arrays.fill(rowDone, false);
    Arrays.fill(positionDone, false);
    peeled = 0;
    peel(true, basic, positionOf);
    columnSingletons = peeled;
    peel(false, basic, positionOf);
    return factorNucleus(basic);
  }

  /** A line is a position's column or a row, and it crosses lines of the other kind. */
  private void peel(boolean ofColumns, int[] basic, int[] positionOf) {
    SparseMatrix along = ofColumns ? byColumn : byRow;
    SparseMatrix across = ofColumns ? byRow : byColumn;
    boolean[] lineDone = ofColumns ? positionDone : rowDone;
    boolean[] crossingDone = ofColumns ? rowDone : positionDone;
    int[] counts = new int[size];
    int[] entrySums = new int[size];
    int[] queue = new int[size];
    int queued = 0;
    for (int line = 0; line < size; line++) {
      int own = ofColumns ? basic[line] : line;
      for (int k = along.start[own]; !lineDone[line] && k < along.start[own + 1]; k++) {
        int crossing = ofColumns ? along.index[k] : positionOf[along.index[k]];
        // When one crossing is left, the exclusive or of those that are left is that one.
        if (crossing >= 0 && !crossingDone[crossing]) {
          counts[line]++;
          entrySums[line] ^= crossing;
        }
      }
      if (counts[line] == 1) {
        queue[queued++] = line;
      }
    }
    for (int next = 0; next < queued; next++) {
      int line = queue[next];
      int crossing = entrySums[line];
      if (counts[line] != 1
          || !record(ofColumns ? crossing : line, ofColumns ? line : crossing, basic)) {
        continue;
      }
      int other = ofColumns ? crossing : basic[crossing];
      for (int k = across.start[other]; k < across.start[other + 1]; k++) {
        int met = ofColumns ? positionOf[across.index[k]] : across.index[k];
        if (met >= 0 && !lineDone[met]) {
          entrySums[met] ^= crossing;
          if (--counts[met] == 1) {
            queue[queued++] = met;
          }
        }
      }
    }
  }

  private boolean record(int row, int position, int[] basic) {
    int column = basic[position];
    double pivot =
        byColumn
            .value[
            Arrays.binarySearch(
                byColumn.index, byColumn.start[column], byColumn.start[column + 1], row)];
    if (Math.abs(pivot) < LEAST_PIVOT) {
      return false;
    }
    rows[peeled] = row;
    positions[peeled] = position;
    columns[peeled] = column;
    pivots[peeled++] = pivot;
    rowDone[row] = true;
    positionDone[position] = true;
    return true;
  }

  private boolean factorNucleus(int[] basic) {
    int count = size - peeled;
    part = new double[count];
    int[] inNucleus = new int[size];
    int entries = 0;
    for (int i = 0, nextRow = peeled, nextColumn = peeled; i < size; i++) {
      if (!rowDone[i]) {
        inNucleus[i] = nextRow - peeled;
        rows[nextRow++] = i;
      }
      if (!positionDone[i]) {
        positions[nextColumn] = i;
        columns[nextColumn++] = basic[i];
        entries += byColumn.start[basic[i] + 1] - byColumn.start[basic[i]];
      }
    }
    SparseMatrix matrix = new SparseMatrix(count, entries);
    for (int j = 0, entry = 0; j < count; j++) {
      for (int k = byColumn.start[columns[peeled + j]];
          k < byColumn.start[columns[peeled + j] + 1];
          k++) {
        if (!rowDone[byColumn.index[k]]) {
          matrix.index[entry] = inNucleus[byColumn.index[k]];
          matrix.value[entry++] = byColumn.value[k];
        }
      }
      matrix.start[j + 1] = entry;
    }
    nucleus = count == 0 ? null : new SparseLU();
    return nucleus == null
        || (nucleus.factor(
                new R064CSC(count, count, matrix.value, matrix.index, matrix.start),
                IntStream.range(0, count).toArray())
            && nucleus.getMinPivotMagnitude() > LEAST_PIVOT);
  }

  /** Overwrites {@code b} with the solution of {@code B x = b}. */
  void solve(double[] vector) {
    for (int k = columnSingletons; k < peeled; k++) {
      substitute(k, vector[rows[k]] / pivots[k], vector);
    }
    for (int k = peeled; k < size; k++) {
      part[k - peeled] = vector[rows[k]];
    }
    if (nucleus != null && !isZero(part)) {
      nucleus.ftran(part);
    }
    for (int k = peeled; k < size; k++) {
      substitute(k, part[k - peeled], vector);
    }
    for (int k = columnSingletons - 1; k >= 0; k--) {
      substitute(k, vector[rows[k]] == 0 ? 0 : vector[rows[k]] / pivots[k], vector);
    }
    System.arraycopy(result, 0, vector, 0, size);
  }

  private void substitute(int k, double value, double[] vector) {
    result[positions[k]] = value;
    if (value != 0) {
      byColumn.addTo(vector, columns[k], -value);
    }
  }

  /** Overwrites {@code c} with the solution of {@code y B = c}. */
  void solveTransposed(double[] vector) {
    Arrays.fill(result, 0);
    for (int k = 0; k < columnSingletons; k++) {
      result[rows[k]] = remainder(k, vector) / pivots[k];
    }
    for (int k = peeled; k < size; k++) {
      part[k - peeled] = remainder(k, vector);
    }
    if (nucleus != null && !isZero(part)) {
      nucleus.btran(part);
    }
    for (int k = peeled; k < size; k++) {
      result[rows[k]] = part[k - peeled];
    }
    for (int k = peeled - 1; k >= columnSingletons; k--) {
      result[rows[k]] = remainder(k, vector) / pivots[k];
    }
    System.arraycopy(result, 0, vector, 0, size);
  }

  private double remainder(int k, double[] vector) {
    return vector[positions[k]] - byColumn.dot(columns[k], result);
  }

  private static boolean isZero(double[] vector) {
    for (double entry : vector) {
      if (entry != 0) {
        return false;
      }
    }
    return true;
  }
}
