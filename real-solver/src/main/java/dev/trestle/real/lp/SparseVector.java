package dev.trestle.real.lp;

import java.util.Arrays;

/**
 * A right side or a solution of a system with the basis, for hypersparse solves. While it is
 * sparse, a solve marks what it touches and visits nothing else (Hall and McKinnon, 2005).
 */
final class SparseVector {
  /** Smaller values are what cancellation leaves of a zero. */
  static final double NEGLIGIBLE = 1e-14;

  private static final long NEGLIGIBLE_BITS = Double.doubleToRawLongBits(NEGLIGIBLE);

  /** With a greater part of its entries in use, looking at all is quicker than marking. */
  private static final double DENSE = 0.08;

  final double[] value;

  /** After a solve, the entries that are not zero are the first so many of these. */
  final int[] index;

  int size;
  final long[] marks;

  /** The mean density of its recent solutions. */
  private double density;

  SparseVector(int capacity) {
    value = new double[capacity];
    index = new int[capacity + 1];
    marks = new long[(capacity + Long.SIZE - 1) / Long.SIZE];
  }

  boolean isDense() {
    return density > DENSE;
  }

  void clear() {
    for (int k = 0; k < size; k++) {
      value[index[k]] = 0;
    }
    size = 0;
  }

  void add(int position, double amount) {
    value[position] += amount;
    marks[position >> 6] |= 1L << position;
  }

  /** Lists the entries that are not zero, all of which lie before a position. */
  void list(int end) {
    int count = 0;
    if (isDense()) {
      // It has no branch, since none could be predicted.
      for (int i = 0; i < end; i++) {
        long bits = Double.doubleToRawLongBits(value[i]);
        long kept = (NEGLIGIBLE_BITS - (bits & Long.MAX_VALUE)) >> (Long.SIZE - 1);
        value[i] = Double.longBitsToDouble(bits & kept);
        index[count] = i;
        count -= (int) kept;
      }
    } else {
      for (int word = 0; word < marks.length; word++) {
        for (long bits = marks[word]; bits != 0; bits &= bits - 1) {
          int i = word << 6 | Long.numberOfTrailingZeros(bits);
          if (value[i] != 0) {
            index[count++] = i;
          }
        }
      }
    }
    size = count;
  }

  /** Ends a solve. */
  void finish(int end) {
    list(end);
    Arrays.fill(marks, 0);
    density += 0.2 * (size / (end + 1.0) - density);
  }
}
