package dev.trestle.real.lp;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import java.util.Arrays;

/**
 * Factors a basis into L and U. Most of a basis is triangular as it stands, and only the nucleus
 * that is left needs Gaussian elimination (Suhl and Suhl, 1990).
 *
 * <p>A <em>slot</em> is a pivot's place in the order of elimination. Both factors are indexed by
 * slots, so that solving needs no permutation.
 */
final class LuElimination {
  /** A factoring looks at the limits after each so many steps. */
  private static final long WORK_PER_POLL = 20_000_000;

  // Where the columns may be chosen, one with a smaller pivot than these is passed over.
  private static final double STURDY_SINGLETON = 1e-2;
  private static final double STURDY_PIVOT = 1e-4;

  // By slot, and the slot of each row.
  final int[] columns;
  final int[] rows;
  final double[] inversePivots;
  final int[] slotOfRow;

  /** The slacks have the slots before this one. */
  int slacks;

  /** No column of L before this slot has an entry. */
  int firstLower;

  /** About how many steps the last factoring took. */
  long work;

  Limits limits = Limits.none();

  private final SparseMatrix byColumn;
  private final int size;
  private final int firstSlack;
  private final int[] given;
  private int slots;

  /** A singleton with a smaller entry is left to the nucleus. */
  private double leastSingleton = ActiveMatrix.LEAST_PIVOT;

  // The columns that are not slacks, within the rows that have no pivot yet.
  private final IntList open = new IntList();
  private final SparseMatrix pattern = new SparseMatrix();
  private final SparseMatrix patternByRow = new SparseMatrix();

  /** Negative once it has a pivot. */
  private int[] columnCounts;

  private final int[] rowCounts;
  private final IntList waiting = new IntList();
  private final ActiveMatrix nucleus = new ActiveMatrix();
  private long nucleusWork;
  private final SparseMatrix nucleusByRow = new SparseMatrix();
  private final SparseMatrix nucleusByColumn = new SparseMatrix();

  /** The last columns of the matrix are the slacks of its rows. */
  LuElimination(SparseMatrix byColumn, int size, int capacity) {
    this.byColumn = byColumn;
    this.size = size;
    firstSlack = byColumn.lines() - size;
    columns = new int[capacity];
    inversePivots = new double[capacity];
    rows = new int[size];
    given = new int[size];
    slotOfRow = new int[size];
    columnCounts = new int[size];
    rowCounts = new int[size];
  }

  /**
   * Factors the first columns, puts them in order, and fills both factors by column. Slacks replace
   * any that depend on the others. A limit leaves the columns as they were.
   */
  void factor(SparseMatrix lower, SparseMatrix upper) {
    System.arraycopy(columns, 0, given, 0, size);
    try {
      while (!tryToFactor(lower, upper)) {
        completeWithSlacks();
      }
    } catch (LimitReached limit) {
      System.arraycopy(given, 0, columns, 0, size);
      throw limit;
    }
    for (int k = 0; k < lower.entries(); k++) {
      lower.index[k] = slotOfRow[lower.index[k]];
    }
    work = 8L * (size + pattern.entries() + lower.entries() + upper.entries()) + nucleusWork;
  }

  /** Makes the first columns a basis: as many candidates as are independent, and slacks. */
  void choose(int[] candidates) {
    columnCounts = new int[Math.max(size, candidates.length)];
    leastSingleton = STURDY_SINGLETON;
    nucleus.leastPivot = STURDY_PIVOT;
    SparseMatrix lower = new SparseMatrix();
    takeSingletons(candidates, candidates.length, lower);
    eliminateNucleus(lower);
    completeWithSlacks();
    leastSingleton = ActiveMatrix.LEAST_PIVOT;
    nucleus.leastPivot = ActiveMatrix.LEAST_PIVOT;
    work = 8L * (size + pattern.entries() + lower.entries()) + nucleusWork;
  }

  private void completeWithSlacks() {
    for (int row = 0; row < size; row++) {
      if (slotOfRow[row] < 0) {
        columns[slots++] = firstSlack + row;
      }
    }
  }

  private void takeSingletons(int[] candidates, int count, SparseMatrix lower) {
    takeSlacks(candidates, count);
    slacks = slots;
    takeColumnSingletons();
    firstLower = slots;
    lower.truncate(0);
    lower.endLines(slots);
    takeRowSingletons(lower);
  }

  private boolean tryToFactor(SparseMatrix lower, SparseMatrix upper) {
    takeSingletons(columns, size, lower);
    int triangular = slots;
    int[] places = eliminateNucleus(lower);
    if (slots < size) {
      return false;
    }
    upper.truncate(0);
    for (int slot = 0; slot < size; slot++) {
      int before = Math.min(slot, triangular);
      for (int k = byColumn.start[columns[slot]]; k < byColumn.start[columns[slot] + 1]; k++) {
        if (slotOfRow[byColumn.index[k]] < before) {
          upper.add(slotOfRow[byColumn.index[k]], byColumn.value[k]);
        }
      }
      if (slot >= triangular) {
        int place = places[slot - triangular];
        for (int k = nucleusByColumn.start[place]; k < nucleusByColumn.start[place + 1]; k++) {
          upper.add(triangular + nucleusByColumn.index[k], nucleusByColumn.value[k]);
        }
      }
      upper.endLine();
    }
    return true;
  }

  private void pivot(int row, int column, double value) {
    rows[slots] = row;
    columns[slots] = column;
    inversePivots[slots] = 1 / value;
    slotOfRow[row] = slots++;
  }

  private void takeSlacks(int[] candidates, int count) {
    Arrays.fill(slotOfRow, -1);
    open.clear();
    slots = 0;
    for (int k = 0; k < count; k++) {
      int column = candidates[k];
      if (column >= firstSlack) {
        pivot(column - firstSlack, column, -1);
      } else {
        open.add(column);
      }
    }
    pattern.truncate(0);
    for (int c = 0; c < open.size(); c++) {
      for (int k = byColumn.start[open.get(c)]; k < byColumn.start[open.get(c) + 1]; k++) {
        if (slotOfRow[byColumn.index[k]] < 0) {
          pattern.add(byColumn.index[k], byColumn.value[k]);
        }
      }
      pattern.endLine();
    }
    pattern.transposeInto(patternByRow, size);
  }

  private void takeColumnSingletons() {
    for (int c = 0; c < open.size(); c++) {
      columnCounts[c] = pattern.length(c);
      if (columnCounts[c] == 1) {
        waiting.add(c);
      }
    }
    for (int head = 0; head < waiting.size(); head++) {
      int c = waiting.get(head);
      int entry = pattern.start[c];
      while (columnCounts[c] == 1 && slotOfRow[pattern.index[entry]] >= 0) {
        entry++;
      }
      if (columnCounts[c] != 1 || Math.abs(pattern.value[entry]) < leastSingleton) {
        continue;
      }
      int row = pattern.index[entry];
      pivot(row, open.get(c), pattern.value[entry]);
      columnCounts[c] = -1;
      for (int k = patternByRow.start[row]; k < patternByRow.start[row + 1]; k++) {
        if (--columnCounts[patternByRow.index[k]] == 1) {
          waiting.add(patternByRow.index[k]);
        }
      }
    }
    waiting.clear();
  }

  /** A column singleton had no entry in a row that is still open, so those have all theirs. */
  private void takeRowSingletons(SparseMatrix lower) {
    for (int row = 0; row < size; row++) {
      rowCounts[row] = slotOfRow[row] < 0 ? patternByRow.length(row) : 0;
      if (rowCounts[row] == 1) {
        waiting.add(row);
      }
    }
    for (int head = 0; head < waiting.size(); head++) {
      int row = waiting.get(head);
      int entry = patternByRow.start[row];
      while (rowCounts[row] == 1 && columnCounts[patternByRow.index[entry]] < 0) {
        entry++;
      }
      double value = patternByRow.value[entry];
      if (rowCounts[row] != 1 || Math.abs(value) < leastSingleton) {
        continue;
      }
      int c = patternByRow.index[entry];
      pivot(row, open.get(c), value);
      columnCounts[c] = -1;
      for (int k = pattern.start[c]; k < pattern.start[c + 1]; k++) {
        if (slotOfRow[pattern.index[k]] < 0) {
          lower.add(pattern.index[k], pattern.value[k] / value);
          if (--rowCounts[pattern.index[k]] == 1) {
            waiting.add(pattern.index[k]);
          }
        }
      }
      lower.endLine();
    }
    waiting.clear();
  }

  /** Returns, for each of its pivots, the place that the column had in the nucleus. */
  private int[] eliminateNucleus(SparseMatrix lower) {
    int width = 0;
    for (int c = 0; c < open.size(); c++) {
      width += columnCounts[c] > 0 ? 1 : 0;
    }
    // Empty lines make it square.
    int count = Math.max(width, size - slots);
    int[] rowAt = new int[count];
    int[] columnAt = new int[count];
    int[] placeOfRow = rowCounts;
    for (int row = 0, place = 0; place < size - slots; row++) {
      if (slotOfRow[row] < 0) {
        rowAt[place] = row;
        placeOfRow[row] = place++;
      }
    }
    nucleus.reset(count);
    for (int c = 0, place = 0; place < width; c++) {
      if (columnCounts[c] > 0) {
        for (int k = pattern.start[c]; k < pattern.start[c + 1]; k++) {
          if (slotOfRow[pattern.index[k]] < 0) {
            nucleus.insert(placeOfRow[pattern.index[k]], place, pattern.value[k]);
          }
        }
        columnAt[place++] = open.get(c);
      }
    }
    nucleus.start();
    nucleusWork = 0;
    nucleusByRow.truncate(0);
    int firstEntry = lower.entries();
    int[] places = new int[count];
    long polled = 0;
    Nucleus left = nucleus;
    for (int step = 0; step < count && left.choosePivot(); step++) {
      places[step] = left.pivotColumn();
      pivot(rowAt[left.pivotRow()], columnAt[places[step]], left.eliminate(lower, nucleusByRow));
      lower.endLine();
      nucleusByRow.endLine();
      left = left instanceof ActiveMatrix sparse ? sparse.rest() : left;
      nucleusWork = nucleus.work() + (left instanceof DenseNucleus ? left.work() : 0);
      if (nucleusWork > polled + WORK_PER_POLL) {
        polled = nucleusWork;
        limits.checkWhole();
      }
    }
    for (int k = firstEntry; k < lower.entries(); k++) {
      lower.index[k] = rowAt[lower.index[k]];
    }
    nucleusByRow.transposeInto(nucleusByColumn, count);
    return places;
  }
}
