package dev.trestle.real.nlp;

import dev.trestle.kernel.Limits;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The sparse factorisation {@code L D L'} of symmetric matrices that share one pattern. The pivots
 * are ordered by minimum degree alone, which every quasi-definite matrix allows (Vanderbei, 1995).
 */
final class SparseLdl {
  /** Iterative refinement stops at this relative residual. */
  private static final double ACCURACY = 1e-13;

  private final Limits limits;
  private final int[] order;
  private final int[] rank;

  // By columns in the order of the pivots, each with its diagonal first.
  private final int[] start;
  private final int[] rows;

  /** The matrix, with zeros for the fill. */
  final double[] entries;

  private final double[] factor;
  private final double[] work;

  /** Uses up the symmetric pattern, which lacks the diagonal. */
  SparseLdl(BitSet[] pattern, Limits limits) {
    this.limits = limits;
    int size = pattern.length;
    order = new int[size];
    rank = new int[size];
    start = new int[size + 1];
    int[] degrees = new int[size];
    Arrays.setAll(degrees, j -> pattern[j].cardinality());
    for (int k = 0; k < size; k++) {
      limits.check();
      int pivot = 0;
      for (int j = 1; j < size; j++) {
        pivot = degrees[j] < degrees[pivot] ? j : pivot;
      }
      order[k] = pivot;
      rank[pivot] = k;
      start[k + 1] = Math.addExact(start[k], degrees[pivot] + 1);
      degrees[pivot] = Integer.MAX_VALUE;
      for (int j = pattern[pivot].nextSetBit(0); j >= 0; j = pattern[pivot].nextSetBit(j + 1)) {
        pattern[j].or(pattern[pivot]);
        pattern[j].clear(j);
        pattern[j].clear(pivot);
        degrees[j] = pattern[j].cardinality();
      }
    }
    rows = new int[start[size]];
    for (int k = 0; k < size; k++) {
      int next = start[k];
      rows[next++] = k;
      BitSet below = pattern[order[k]];
      for (int j = below.nextSetBit(0); j >= 0; j = below.nextSetBit(j + 1)) {
        rows[next++] = rank[j];
      }
      Arrays.sort(rows, start[k], next);
    }
    entries = new double[rows.length];
    factor = new double[rows.length];
    work = new double[size];
  }

  /** The position of an entry of the pattern among the {@link #entries}. */
  int position(int i, int j) {
    int column = Math.min(rank[i], rank[j]);
    return i == j
        ? start[column]
        : Arrays.binarySearch(rows, start[column], start[column + 1], Math.max(rank[i], rank[j]));
  }

  /**
   * Factors the matrix with shifts added to its diagonal, and returns the number of positive
   * pivots.
   *
   * @param forceSigns whether each pivot should have the sign of its shift, and only rounding can
   *     make it not
   */
  int factor(double[] shifts, boolean forceSigns) {
    int size = order.length;
    // Each finished column waits in the list of the next row in which it has an entry.
    int[] first = new int[size];
    int[] link = new int[size];
    int[] cursor = new int[size];
    Arrays.fill(first, -1);
    int positive = 0;
    for (int k = 0; k < size; k++) {
      if (k % Byte.MAX_VALUE == 0) {
        limits.check();
      }
      for (int p = start[k]; p < start[k + 1]; p++) {
        work[rows[p]] = entries[p];
      }
      double shift = shifts[order[k]];
      for (int j = first[k], following; j >= 0; j = following) {
        following = link[j];
        double weight = factor[cursor[j]] * factor[start[j]];
        for (int p = cursor[j], end = start[j + 1]; p < end; p++) {
          work[rows[p]] -= weight * factor[p];
        }
        enqueue(j, first, link, cursor);
      }
      double pivot = work[k] + shift;
      if (pivot == 0 || (forceSigns && pivot / shift < 0.5)) {
        pivot = Math.copySign(Math.max(Math.abs(pivot), 100 * Math.abs(shift)), shift);
      }
      positive += pivot > 0 ? 1 : 0;
      factor[start[k]] = pivot;
      for (int p = start[k] + 1; p < start[k + 1]; p++) {
        factor[p] = work[rows[p]] / pivot;
      }
      cursor[k] = start[k];
      enqueue(k, first, link, cursor);
    }
    return positive;
  }

  private void enqueue(int column, int[] first, int[] link, int[] cursor) {
    if (++cursor[column] < start[column + 1]) {
      link[column] = first[rows[cursor[column]]];
      first[rows[cursor[column]]] = column;
    }
  }

  /** Solves with the matrix itself, refining away the effect of the shifts while that pays. */
  double[] solve(double[] rightSide, int refinements) {
    double[] wanted = new double[order.length];
    for (int k = 0; k < wanted.length; k++) {
      wanted[k] = rightSide[order[k]];
    }
    double[] x = substitute(wanted.clone());
    double[] residual = residual(wanted, x);
    for (int round = 0; round < refinements && norm(residual) > ACCURACY * norm(wanted); round++) {
      double before = norm(residual);
      double[] better = substitute(residual);
      for (int k = 0; k < x.length; k++) {
        better[k] += x[k];
      }
      residual = residual(wanted, better);
      x = norm(residual) < before ? better : x;
      if (!(norm(residual) < before / 2)) {
        break;
      }
    }
    for (int k = 0; k < x.length; k++) {
      wanted[order[k]] = x[k];
    }
    return wanted;
  }

  private static double norm(double[] vector) {
    double norm = 0;
    for (double entry : vector) {
      norm += Math.abs(entry);
    }
    return norm;
  }

  private double[] substitute(double[] x) {
    for (int k = 0; k < x.length; k++) {
      double value = x[k];
      for (int p = start[k] + 1, end = start[k + 1]; p < end; p++) {
        x[rows[p]] -= factor[p] * value;
      }
    }
    for (int k = x.length - 1; k >= 0; k--) {
      double value = x[k] / factor[start[k]];
      for (int p = start[k] + 1, end = start[k + 1]; p < end; p++) {
        value -= factor[p] * x[rows[p]];
      }
      x[k] = value;
    }
    return x;
  }

  private double[] residual(double[] wanted, double[] x) {
    double[] residual = wanted.clone();
    for (int k = 0; k < x.length; k++) {
      double sum = entries[start[k]] * x[k];
      for (int p = start[k] + 1, end = start[k + 1]; p < end; p++) {
        sum += entries[p] * x[rows[p]];
        residual[rows[p]] -= entries[p] * x[k];
      }
      residual[k] -= sum;
    }
    return residual;
  }
}
