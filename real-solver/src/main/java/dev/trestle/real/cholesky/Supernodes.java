package dev.trestle.real.cholesky;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import java.util.Arrays;

/**
 * The symbolic factorisation: where the factor of a symmetric matrix has entries. A
 * <em>supernode</em> is a run of columns with the same rows below them, which is stored as one
 * dense block. A few zeros are taken in to make the blocks wider (Ashcraft and Grimes, 1989).
 *
 * <p>Rows and columns are numbered by their place in the order of the pivots.
 */
public final class Supernodes {
  /** A wider block would not stay in the fastest cache. */
  static final int MAX_WIDTH = 60;

  /** At most one entry in so many of a block is a zero that was taken in. */
  private static final int ENTRIES_PER_ZERO = 8;

  /** So many products in a wide block take as long as one step elsewhere. */
  private static final double PRODUCTS_PER_STEP = 6;

  /** The line of the matrix at each place, and the place of each line. */
  final int[] order;

  final int[] rank;

  /** The supernode of each column. */
  final int[] owners;

  /** The first column of each supernode, and at last the size. */
  final int[] firsts;

  /** The rows below each supernode, in order, are those from its start to that of the next. */
  final int[] rows;

  final int[] rowStarts;

  private long entries;
  private double factorWork;
  private long work;

  /** Analyses a symmetric pattern, which has neither the diagonal nor any entry twice. */
  public Supernodes(int[][] pattern, Limits limits) {
    int size = pattern.length;
    MinimumFill ordering = new MinimumFill(pattern);
    int[] chosen = ordering.order(limits);
    work = ordering.work;
    rank = new int[size];
    for (int k = 0; k < size; k++) {
      rank[chosen[k]] = k;
    }
    int[] places = postorder(eliminationTree(pattern, chosen));
    order = new int[size];
    for (int k = 0; k < size; k++) {
      order[places[k]] = chosen[k];
      rank[chosen[k]] = places[k];
    }
    owners = new int[size];
    Grouping grouping = new Grouping(size);
    long room = Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / Double.BYTES);
    int column = 0;
    for (; column < size && entries <= room; column++) {
      if (column % 256 == 0) {
        limits.check();
      }
      grouping.add(column, pattern[order[column]]);
    }
    grouping.close(column);
    firsts = grouping.firstColumns.toArray();
    rows = grouping.allRows.toArray();
    rowStarts = grouping.starts.toArray();
    work += 20L * rows.length;
  }

  /** How many numbers the factor takes. The analysis stops once they are too many for the heap. */
  public long entries() {
    return entries;
  }

  /** About how many steps one factoring takes. */
  public long factorWork() {
    return (long) factorWork;
  }

  /** About how many steps one solve with the factors takes. */
  public long solveWork() {
    return entries + 2L * rows.length + 8L * order.length;
  }

  /** About how many steps the analysis took. */
  public long work() {
    return work;
  }

  int count() {
    return firsts.length - 1;
  }

  /** The parent of a column is its first row below the diagonal (Liu, 1990). A root has -1. */
  private int[] eliminationTree(int[][] pattern, int[] chosen) {
    int[] parents = new int[chosen.length];
    int[] ancestors = new int[chosen.length];
    for (int k = 0; k < chosen.length; k++) {
      parents[k] = -1;
      ancestors[k] = k;
      for (int neighbour : pattern[chosen[k]]) {
        for (int i = rank[neighbour]; i < k; ) {
          int above = ancestors[i];
          parents[i] = above == i ? k : parents[i];
          ancestors[i] = k;
          i = above == i ? k : above;
        }
      }
      work += 30 + 6L * pattern[chosen[k]].length;
    }
    return parents;
  }

  /** New places that keep each subtree together. A parent's last child stays just before it. */
  private static int[] postorder(int[] parents) {
    int[] sizes = new int[parents.length];
    for (int k = 0; k < parents.length; k++) {
      sizes[k]++;
      if (parents[k] >= 0) {
        sizes[parents[k]] += sizes[k];
      }
    }
    int[] places = new int[parents.length];
    int[] free = new int[parents.length];
    int freeForRoots = parents.length - 1;
    for (int k = parents.length - 1; k >= 0; k--) {
      if (parents[k] < 0) {
        places[k] = freeForRoots;
        freeForRoots -= sizes[k];
      } else {
        places[k] = free[parents[k]];
        free[parents[k]] -= sizes[k];
      }
      free[k] = places[k] - 1;
    }
    return places;
  }

  /** Takes the columns in order. The rows of each are its own and those of its children. */
  private final class Grouping {
    final IntList firstColumns = new IntList();
    final IntList allRows = new IntList();
    final IntList starts = new IntList();

    // The closed supernodes whose parent is a column form a chain.
    private final int[] firstChild;
    private final int[] nextChild;

    // The open supernode: its rows, its own columns included, and the zeros that it has taken in.
    private final IntList open = new IntList();
    private int first;
    private long zeros;

    /** For a row of the open supernode, the first column of that. */
    private final int[] marks;

    Grouping(int size) {
      firstChild = new int[size];
      nextChild = new int[size];
      marks = new int[size];
      Arrays.fill(firstChild, -1);
      Arrays.fill(marks, -1);
      firstColumns.add(0);
      starts.add(0);
    }

    void add(int column, int[] neighbours) {
      int width = column - first;
      int before = open.size();
      boolean joins = width > 0 && width < MAX_WIDTH && marks[column] == first;
      if (joins) {
        collect(column, neighbours);
        zeros += (long) (open.size() - before) * width;
        joins = zeros * ENTRIES_PER_ZERO <= (width + 1L) * open.size();
      }
      if (!joins) {
        open.truncate(before);
        close(column);
        take(column);
        collect(column, neighbours);
      }
      owners[column] = firstColumns.size() - 1;
    }

    private void collect(int column, int[] neighbours) {
      for (int neighbour : neighbours) {
        if (rank[neighbour] > column) {
          take(rank[neighbour]);
        }
      }
      for (int child = firstChild[column]; child >= 0; child = nextChild[child]) {
        for (int k = starts.get(child) + 1; k < starts.get(child + 1); k++) {
          take(allRows.get(k));
        }
      }
    }

    private void take(int row) {
      if (marks[row] != first) {
        marks[row] = first;
        open.add(row);
      }
    }

    /** Ends the open supernode before a column. */
    void close(int end) {
      int width = end - first;
      if (width == 0) {
        return;
      }
      int[] sorted = open.toArray();
      Arrays.sort(sorted);
      for (int k = width; k < sorted.length; k++) {
        allRows.add(sorted[k]);
      }
      if (sorted.length > width) {
        nextChild[starts.size() - 1] = firstChild[sorted[width]];
        firstChild[sorted[width]] = starts.size() - 1;
      }
      starts.add(allRows.size());
      firstColumns.add(end);
      double below = sorted.length - width;
      entries += (long) width * sorted.length;
      factorWork +=
          40
              + 8 * below
              + (width + 1.0) * width * sorted.length / 4
              + below * below / 2 * (1 + width / PRODUCTS_PER_STEP);
      open.clear();
      first = end;
      zeros = 0;
    }
  }
}
