package dev.trestle.real.lp;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import java.util.Arrays;

/**
 * The simplex basis and its LU factors, which follow each pivot by the Forrest-Tomlin update
 * (1972).
 *
 * <p>The entering column gets a new {@linkplain Elimination slot} at the end of U, and the slot of
 * the leaving one gets zero for its inverse pivot, so that solves ignore it. Nothing is ever
 * deleted, and so updates can be taken back.
 */
final class Basis {
  /** The column in each slot that is in use, and the slot of each column or -1. */
  final int[] columns;

  final int[] slots;
  final int[] rowOfSlot;
  final int[] slotOfRow;

  /** The slots before this one have been used. */
  int end;

  /** Whether a limit has stopped the last factoring, so that there are no factors. */
  boolean isInterrupted;

  private final int size;
  private final SparseMatrix byColumn;
  private final LuElimination elimination;
  private final double[] inversePivots;
  private final double[] ones;
  private final Triangle lower = new Triangle();
  private final Triangle lowerByRow = new Triangle();

  /** It has the columns of the updates too, which the copy by rows lacks. */
  private final Triangle upper = new Triangle();

  private final Triangle upperByRow = new Triangle();

  // For each update: the rows that combine to clear the leaving one, its slot and its pivot.
  private final SparseMatrix rowEtas = new SparseMatrix();
  private final int[] leftSlots;
  private final double[] leftPivots;

  /** The sum, over the updates, of the entries that they had added by then. */
  private long updateWork;

  private long otherWork;

  /** Starts from the slacks, which are the last columns. It must be factored before use. */
  Basis(SparseMatrix byColumn, int size) {
    this.byColumn = byColumn;
    this.size = size;
    int maxUpdates = Math.min(1000, 128 + size / 16);
    elimination = new LuElimination(byColumn, size, size + maxUpdates);
    columns = elimination.columns;
    rowOfSlot = elimination.rows;
    slotOfRow = elimination.slotOfRow;
    inversePivots = elimination.inversePivots;
    leftSlots = new int[maxUpdates];
    leftPivots = new double[maxUpdates];
    ones = new double[size];
    Arrays.fill(ones, 1);
    slots = new int[byColumn.lines()];
    Arrays.fill(slots, -1);
    for (int row = 0; row < size; row++) {
      columns[row] = byColumn.lines() - size + row;
      slots[columns[row]] = row;
    }
    end = size;
  }

  void stopAt(Limits limits) {
    elimination.limits = limits;
  }

  SparseVector newVector() {
    return new SparseVector(columns.length);
  }

  int updates() {
    return end - size;
  }

  /** How many more updates there is room for. */
  int room() {
    return columns.length - end;
  }

  boolean isInUse(int slot) {
    return slots[columns[slot]] == slot;
  }

  long work() {
    return otherWork + lower.work + lowerByRow.work + upper.work + upperByRow.work;
  }

  /** The columns that are in it, by slot. */
  int[] chosen() {
    int[] basic = new int[size];
    for (int slot = 0, count = 0; slot < end; slot++) {
      if (isInUse(slot)) {
        basic[count++] = columns[slot];
      }
    }
    return basic;
  }

  /** Takes other columns, one for each row. They must be factored before use. */
  void assign(int[] chosen) {
    for (int slot = 0; slot < end; slot++) {
      slots[columns[slot]] = -1;
    }
    for (end = 0; end < size; end++) {
      columns[end] = chosen[end];
      slots[chosen[end]] = end;
    }
  }

  /** Takes as many of some columns as are independent, and slacks. It must be factored then. */
  void chooseAmong(IntList candidates) {
    Arrays.fill(slots, -1);
    elimination.choose(candidates.toArray());
    otherWork += elimination.work;
    assign(columns);
  }

  /** Factors afresh, which changes the slots, and the columns too if they were dependent. */
  void refactor() {
    int count = 0;
    for (int slot = 0; slot < end; slot++) {
      if (isInUse(slot)) {
        slots[columns[slot]] = -1;
        columns[count++] = columns[slot];
      }
    }
    assert count == size;
    try {
      elimination.factor(lower.lines, upper.lines);
    } catch (LimitReached limit) {
      assign(Arrays.copyOf(columns, size));
      isInterrupted = true;
      throw limit;
    }
    isInterrupted = false;
    lower.lines.transposeInto(lowerByRow.lines, size);
    upper.lines.transposeInto(upperByRow.lines, size);
    rowEtas.truncate(0);
    for (end = 0; end < size; end++) {
      slots[columns[end]] = end;
    }
    updateWork = 0;
    otherWork += elimination.work;
  }

  private int addedEntries() {
    return rowEtas.entries() + upper.lines.entries() - upperByRow.lines.entries() + 4 * updates();
  }

  /**
   * Whether to refactor: a pivot now costs more than the mean since the last factoring, its cost
   * included.
   */
  boolean isWorn() {
    return room() == 0
        || 3 * ((long) addedEntries() * updates() - updateWork)
            > elimination.work + 2L * byColumn.entries();
  }

  /** Adds a multiple of a column of the matrix to a right side. */
  void addColumn(SparseVector vector, int column, double factor) {
    for (int k = byColumn.start[column]; k < byColumn.start[column + 1]; k++) {
      vector.add(slotOfRow[byColumn.index[k]], factor * byColumn.value[k]);
    }
  }

  /**
   * FTRAN: solves {@code B x = b}. If b is the entering column, it keeps what the update will need.
   */
  void solve(SparseVector vector, boolean isEntering) {
    double[] value = vector.value;
    solveLower(vector);
    if (isEntering) {
      keep(vector, 1, upper.lines, end);
    }
    // The column of a slack has only its pivot.
    int plain = vector.isDense() ? elimination.slacks : 0;
    upper.descend(vector, inversePivots, plain, end);
    for (int slot = 0; slot < plain; slot++) {
      value[slot] *= inversePivots[slot];
    }
    otherWork += plain;
    finish(vector, end);
  }

  private void solveLower(SparseVector vector) {
    double[] value = vector.value;
    lower.ascend(vector, ones, elimination.firstLower, size);
    for (int k = 0; k < updates(); k++) {
      double combined = rowEtas.dot(k, value);
      value[leftSlots[k]] = 0;
      if (combined != 0) {
        vector.add(size + k, combined);
      }
    }
  }

  /** Does only the part of FTRAN that the update needs for a column to enter. */
  void prepareToEnter(int column, SparseVector scratch) {
    scratch.clear();
    addColumn(scratch, column, 1);
    solveLower(scratch);
    keep(scratch, 1, upper.lines, end);
    finish(scratch, end);
  }

  /** Does only the part of BTRAN that the update needs for a slot to leave. */
  void prepareToLeave(int slot, SparseVector scratch) {
    scratch.clear();
    scratch.add(slot, 1);
    solveUpperTransposed(scratch, slot);
    finish(scratch, end);
  }

  /**
   * Solves {@code y B = c}. The result is in the slots of the rows.
   *
   * @param leaving if c is the unit vector of a slot that is about to leave, that slot; else -1
   */
  void solveTransposed(SparseVector vector, int leaving) {
    double[] value = vector.value;
    solveUpperTransposed(vector, leaving);
    for (int k = updates() - 1; k >= 0; k--) {
      double factor = value[size + k];
      value[size + k] = 0;
      for (int e = rowEtas.start[k]; factor != 0 && e < rowEtas.start[k + 1]; e++) {
        vector.add(rowEtas.index[e], factor * rowEtas.value[e]);
      }
    }
    lowerByRow.descend(vector, ones, elimination.firstLower, size);
    finish(vector, size);
  }

  private void solveUpperTransposed(SparseVector vector, int leaving) {
    double[] value = vector.value;
    upperByRow.ascend(vector, inversePivots, 0, size);
    for (int slot = size; slot < end; slot++) {
      double scale = inversePivots[slot];
      double solved = scale == 0 ? 0 : (value[slot] - upper.lines.dot(slot, value)) * scale;
      value[slot] = 0;
      if (Math.abs(solved) > SparseVector.NEGLIGIBLE) {
        vector.add(slot, solved);
      }
    }
    if (leaving >= 0) {
      keep(vector, 1 / inversePivots[leaving], rowEtas, updates());
    }
  }

  private void finish(SparseVector vector, int used) {
    otherWork += 20 + addedEntries() / 2 + (vector.isDense() ? size : size / 32);
    vector.finish(used);
  }

  /** Starts a line, which only {@link #replace} ends. */
  private void keep(SparseVector vector, double factor, SparseMatrix matrix, int line) {
    matrix.truncate(line);
    vector.list(end);
    for (int k = 0; k < vector.size; k++) {
      double entry = vector.value[vector.index[k]];
      if (Math.abs(entry) > SparseVector.NEGLIGIBLE) {
        matrix.add(vector.index[k], factor * entry);
      }
    }
  }

  /** Exchanges the slot and the column that were last solved for, which meet in a pivot. */
  void replace(int slot, int column, double pivot) {
    leftSlots[updates()] = slot;
    leftPivots[updates()] = inversePivots[slot];
    inversePivots[end] = inversePivots[slot] / pivot;
    inversePivots[slot] = 0;
    upper.lines.endLine();
    rowEtas.endLine();
    slots[columns[slot]] = -1;
    columns[end] = column;
    slots[column] = end++;
    updateWork += addedEntries();
  }

  /** Takes back all updates but so many. It must not have been factored since. */
  void rollBack(int kept) {
    while (updates() > kept) {
      updateWork -= addedEntries();
      slots[columns[--end]] = -1;
      int slot = leftSlots[updates()];
      inversePivots[slot] = leftPivots[updates()];
      slots[columns[slot]] = slot;
      upper.lines.truncate(end);
      rowEtas.truncate(updates());
    }
  }
}
