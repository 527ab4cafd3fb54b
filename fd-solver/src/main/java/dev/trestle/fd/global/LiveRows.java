package dev.trestle.fd.global;

import dev.trestle.kernel.Restorable;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedLong;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The reversible sparse bitset of {@link CompactTable}: the rows that are still valid. Its
 * operations skip the words that are zero.
 */
final class LiveRows extends Restorable {
  private final Trail trail;
  private final long[] words;
  private final long[] mask;

  /** The positions of the words that are not zero come first. */
  private final int[] positions;

  private final TrailedLong nonZero;

  LiveRows(Trail trail, int size) {
    this.trail = trail;
    words = new long[(size + Long.SIZE - 1) / Long.SIZE];
    Arrays.setAll(words, i -> i < size / Long.SIZE ? -1L : (1L << size) - 1);
    mask = new long[words.length];
    positions = IntStream.range(0, words.length).toArray();
    nonZero = new TrailedLong(trail, words.length);
  }

  int wordCount() {
    return words.length;
  }

  boolean isEmpty() {
    return nonZero.get() == 0;
  }

  boolean contains(int row) {
    return (words[row / Long.SIZE] >>> row & 1) != 0;
  }

  void addToMask(long[] rows) {
    for (int i = nonZero.getInt() - 1; i >= 0; i--) {
      mask[positions[i]] |= rows[positions[i]];
    }
  }

  /** Keeps only the rows in the mask, or drops just those, and clears the mask. */
  void applyMask(boolean keep) {
    int count = nonZero.getInt();
    for (int i = count - 1; i >= 0; i--) {
      int position = positions[i];
      long kept = words[position] & (keep ? mask[position] : ~mask[position]);
      mask[position] = 0;
      if (kept != words[position]) {
        trail.save(this, position, words[position], 0);
        words[position] = kept;
      }
      if (kept == 0) {
        positions[i] = positions[--count];
        positions[count] = position;
      }
    }
    nonZero.set(count);
  }

  /** A word in which some of the rows are live, trying the guess first, or -1. */
  int findAmong(long[] rows, int guess) {
    if ((words[guess] & rows[guess]) != 0) {
      return guess;
    }
    for (int i = nonZero.getInt() - 1; i >= 0; i--) {
      if ((words[positions[i]] & rows[positions[i]]) != 0) {
        return positions[i];
      }
    }
    return -1;
  }

  @Override
  public void restore(long position, long word, long unused) {
    words[(int) position] = word;
  }
}
