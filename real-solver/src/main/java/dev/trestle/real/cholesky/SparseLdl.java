package dev.trestle.real.cholesky;

import dev.trestle.kernel.Limits;
import java.util.Arrays;

/**
 * The sparse factorisation {@code L D L'} of symmetric matrices that share one pattern, by the
 * left-looking supernodal method (Ng and Peyton, 1993). The pivots are ordered for sparsity alone,
 * which every quasi-definite matrix allows (Vanderbei, 1995).
 *
 * <p>To use it, {@link #clear} it, {@link #add} the entries, {@link #factor} and {@link #solve}.
 */
public final class SparseLdl {
  /** The limits are checked after about so many products. */
  private static final long PRODUCTS_PER_CHECK = 10_000_000;

  /** A pivot that rounding has swamped grows by this factor, so that its errors do not spread. */
  private static final double LOST_PIVOT = 1e6;

  private final Supernodes shape;
  private final Limits limits;
  private final int[] firsts;
  private final int[] rows;
  private final int[] rowStarts;

  /** Each supernode by rows: first its square on the diagonal, and then the rows below. */
  private final double[] factor;

  private final int[] blockStarts;
  private final double[] pivots;
  private final double[] inversePivots;
  private final double[] permuted;
  private final BlockUpdate update;

  // A finished supernode waits in the chain of the next one that it updates, from its cursor on.
  private final int[] firstWaiting;
  private final int[] nextWaiting;
  private final int[] cursors;

  /** Takes memory for the factor, which must have fewer than 2^31 entries. */
  public SparseLdl(Supernodes shape, Limits limits) {
    this.shape = shape;
    this.limits = limits;
    firsts = shape.firsts;
    rows = shape.rows;
    rowStarts = shape.rowStarts;
    factor = new double[Math.toIntExact(shape.entries())];
    blockStarts = new int[shape.count() + 1];
    for (int s = 0; s < shape.count(); s++) {
      blockStarts[s + 1] = rowAt(s, rowStarts[s + 1]);
    }
    pivots = new double[shape.order.length];
    inversePivots = new double[pivots.length];
    permuted = new double[pivots.length];
    update = new BlockUpdate(factor, pivots, rows);
    firstWaiting = new int[shape.count()];
    nextWaiting = new int[shape.count()];
    cursors = new int[shape.count()];
  }

  /** Where one of the rows below a supernode starts in the factor. */
  private int rowAt(int s, int entry) {
    int width = firsts[s + 1] - firsts[s];
    return blockStarts[s] + (width + entry - rowStarts[s]) * width;
  }

  /** The position of an entry of the pattern or the diagonal, which its mirror image shares. */
  public int position(int i, int j) {
    int column = Math.min(shape.rank[i], shape.rank[j]);
    int row = Math.max(shape.rank[i], shape.rank[j]);
    int s = shape.owners[column];
    int start =
        row < firsts[s + 1]
            ? blockStarts[s] + (row - firsts[s]) * (firsts[s + 1] - firsts[s])
            : rowAt(s, Arrays.binarySearch(rows, rowStarts[s], rowStarts[s + 1], row));
    return start + column - firsts[s];
  }

  /** Starts a new matrix, of zeros. */
  public void clear() {
    Arrays.fill(factor, 0);
  }

  public void add(int position, double value) {
    factor[position] += value;
  }

  /**
   * Replaces the matrix by its factors, with shifts added to its diagonal. Returns the number of
   * positive pivots.
   *
   * @param forceSigns whether each pivot should have the sign of its shift, and only rounding can
   *     make it not
   */
  public int factor(double[] shifts, boolean forceSigns) {
    Arrays.fill(firstWaiting, -1);
    int positive = 0;
    long unchecked = PRODUCTS_PER_CHECK;
    for (int s = 0; s < shape.count(); s++) {
      if (unchecked >= PRODUCTS_PER_CHECK) {
        limits.check();
        unchecked = 0;
      }
      unchecked += firstWaiting[s] < 0 ? 1 : gatherUpdates(s);
      positive += factorSquare(s, shifts, forceSigns);
      divideRows(s);
      enqueue(s, rowStarts[s]);
    }
    return positive;
  }

  /** Returns the number of products. */
  private long gatherUpdates(int s) {
    int first = firsts[s];
    int end = firsts[s + 1];
    int at = blockStarts[s] - first;
    for (int row = first; row < end; row++, at += end - first) {
      update.targetRows[row] = at;
    }
    for (int k = rowStarts[s]; k < rowStarts[s + 1]; k++, at += end - first) {
      update.targetRows[rows[k]] = at;
    }
    long products = 0;
    for (int source = firstWaiting[s], following; source >= 0; source = following) {
      following = nextWaiting[source];
      int from = cursors[source];
      int to = rowStarts[source + 1];
      int split = from + 1;
      while (split < to && rows[split] < end) {
        split++;
      }
      int width = firsts[source + 1] - firsts[source];
      update.subtract(firsts[source], width, rowAt(source, from), from, split, to);
      products += (long) width * (split - from) * (to - from);
      enqueue(source, split);
    }
    return products;
  }

  private void enqueue(int s, int cursor) {
    if (cursor < rowStarts[s + 1]) {
      int target = shape.owners[rows[cursor]];
      cursors[s] = cursor;
      nextWaiting[s] = firstWaiting[target];
      firstWaiting[target] = s;
    }
  }

  private int factorSquare(int s, double[] shifts, boolean forceSigns) {
    int first = firsts[s];
    int width = firsts[s + 1] - first;
    int positive = 0;
    for (int i = 0, at = blockStarts[s]; i < width; i++, at += width) {
      substitute(at, i, blockStarts[s], width);
      double shift = shifts[shape.order[first + i]];
      double pivot = factor[at + i];
      for (int k = 0; k < i; k++) {
        double multiplier = factor[at + k] * inversePivots[first + k];
        pivot -= multiplier * factor[at + k];
        factor[at + k] = multiplier;
      }
      pivot += shift;
      if (pivot == 0 || (forceSigns && pivot / shift < 0.5)) {
        pivot = Math.copySign(LOST_PIVOT * Math.max(Math.abs(pivot), Math.abs(shift)), shift);
      }
      positive += pivot > 0 ? 1 : 0;
      pivots[first + i] = pivot;
      inversePivots[first + i] = 1 / pivot;
    }
    return positive;
  }

  /** Turns the rows below a factored square into those of L. */
  private void divideRows(int s) {
    int first = firsts[s];
    int width = firsts[s + 1] - first;
    int start = blockStarts[s] + width * width;
    int end = blockStarts[s + 1];
    if (width > 1) {
      int at = start;
      for (; at + 4 * width <= end; at += 4 * width) {
        substituteFour(at, blockStarts[s], width);
      }
      for (; at < end; at += width) {
        substitute(at, width, blockStarts[s], width);
      }
    }
    for (int at = start; at < end; at += width) {
      for (int k = 0; k < width; k++) {
        factor[at + k] *= inversePivots[first + k];
      }
    }
  }

  /** Forward substitution with a square, on the first entries of one row. */
  private void substitute(int at, int count, int square, int width) {
    for (int j = 1; j < count; j++) {
      double sum = 0;
      for (int k = 0, line = square + j * width; k < j; k++) {
        sum += factor[at + k] * factor[line + k];
      }
      factor[at + j] -= sum;
    }
  }

  /** The same on four whole rows, whose sums the processor works on at once. */
  private void substituteFour(int at, int square, int width) {
    double[] values = factor;
    int second = at + width;
    int third = second + width;
    int fourth = third + width;
    for (int j = 1; j < width; j++) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int k = 0, line = square + j * width; k < j; k++) {
        double entry = values[line + k];
        s0 += values[at + k] * entry;
        s1 += values[second + k] * entry;
        s2 += values[third + k] * entry;
        s3 += values[fourth + k] * entry;
      }
      values[at + j] -= s0;
      values[second + j] -= s1;
      values[third + j] -= s2;
      values[fourth + j] -= s3;
    }
  }

  /** Overwrites a right side with its solution. */
  public void solve(double[] vector) {
    int[] order = shape.order;
    double[] x = permuted;
    for (int k = 0; k < x.length; k++) {
      x[k] = vector[order[k]];
    }
    for (int s = 0, count = shape.count(); s < count; s++) {
      forward(s, x);
    }
    for (int k = 0; k < x.length; k++) {
      x[k] *= inversePivots[k];
    }
    for (int s = shape.count() - 1; s >= 0; s--) {
      backward(s, x);
    }
    for (int k = 0; k < x.length; k++) {
      vector[order[k]] = x[k];
    }
  }

  private void forward(int s, double[] x) {
    double[] values = factor;
    int first = firsts[s];
    int width = firsts[s + 1] - first;
    int at = blockStarts[s] + width;
    int end = rowStarts[s + 1];
    if (width == 1) {
      double value = x[first];
      for (int k = rowStarts[s]; k < end; k++) {
        x[rows[k]] -= values[at++] * value;
      }
      return;
    }
    for (int i = 1; i < width; i++, at += width) {
      double sum = 0;
      for (int j = 0; j < i; j++) {
        sum += values[at + j] * x[first + j];
      }
      x[first + i] -= sum;
    }
    for (int k = rowStarts[s]; k < end; k++, at += width) {
      double sum = 0;
      for (int j = 0; j < width; j++) {
        sum += values[at + j] * x[first + j];
      }
      x[rows[k]] -= sum;
    }
  }

  private void backward(int s, double[] x) {
    double[] values = factor;
    int first = firsts[s];
    int width = firsts[s + 1] - first;
    int at = blockStarts[s + 1] - width;
    int start = rowStarts[s];
    if (width == 1) {
      double sum = 0;
      for (int k = rowStarts[s + 1] - 1; k >= start; k--) {
        sum += values[at--] * x[rows[k]];
      }
      x[first] -= sum;
      return;
    }
    for (int k = rowStarts[s + 1] - 1; k >= start; k--, at -= width) {
      double value = x[rows[k]];
      for (int j = 0; j < width; j++) {
        x[first + j] -= values[at + j] * value;
      }
    }
    for (int i = width - 1; i > 0; i--, at -= width) {
      double value = x[first + i];
      for (int j = 0; j < i; j++) {
        x[first + j] -= values[at + j] * value;
      }
    }
  }
}
