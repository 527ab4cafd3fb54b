package dev.trestle.fd.learning;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Maps the values of one variable to literals. It is an array if the domain is narrow, and
 * otherwise a sorted list.
 */
final class LiteralTable {
  /** Zero is a constant, so it is never the literal of a variable. */
  static final int ABSENT = 0;

  private static final int MAX_DENSE_SPAN = 128;

  private final long base;
  private long @Nullable [] keys;
  private int[] literals;
  private int size;

  LiteralTable(long min, long max) {
    base = min;
    size = max - min < MAX_DENSE_SPAN ? (int) (max - min + 1) : 0;
    keys = size > 0 ? null : new long[0];
    literals = new int[size];
  }

  boolean isDense() {
    return keys == null;
  }

  int size() {
    return size;
  }

  /** The first position whose value is not below this one, which lies in the span or just past. */
  int positionOf(long value) {
    long[] sorted = keys;
    if (sorted == null) {
      return (int) (value - base);
    }
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  long valueAt(int position) {
    return keys == null ? base + position : keys[position];
  }

  int literalAt(int position) {
    return literals[position];
  }

  int get(long value) {
    int position = positionOf(value);
    return position < size && valueAt(position) == value ? literals[position] : ABSENT;
  }

  void put(long value, int literal) {
    int position = positionOf(value);
    long[] sorted = keys;
    if (sorted != null) {
      if (size == sorted.length) {
        sorted = Arrays.copyOf(sorted, 2 * size + 4);
        keys = sorted;
        literals = Arrays.copyOf(literals, sorted.length);
      }
      System.arraycopy(sorted, position, sorted, position + 1, size - position);
      System.arraycopy(literals, position, literals, position + 1, size++ - position);
      sorted[position] = value;
    }
    literals[position] = literal;
  }

  /** Removes literals from a sorted list. An array has a fixed size, so it keeps them. */
  void removeIf(IntPredicate unwanted) {
    long[] sorted = keys;
    if (sorted != null) {
      int kept = 0;
      for (int i = 0; i < size; i++) {
        if (!unwanted.test(literals[i])) {
          sorted[kept] = sorted[i];
          literals[kept++] = literals[i];
        }
      }
      size = kept;
    }
  }
}
