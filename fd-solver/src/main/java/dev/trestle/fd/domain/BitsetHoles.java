package dev.trestle.fd.domain;

import dev.trestle.kernel.Restorable;
import dev.trestle.kernel.Trail;
import java.util.Arrays;

/** The values of a domain as a bitset, which is changed in place and trailed word by word. */
public final class BitsetHoles extends Restorable implements Holes {
  /** The widest span that gets a bitset unless the user asks for one. */
  public static final int DEFAULT_MAX_SPAN = 1 << 14;

  private final Trail trail;
  private final long base;

  /** Ends in at least one clear bit, where the scan for the end of a run stops. */
  private final long[] words;

  private final boolean switchesToWord;

  /** If {@code switchesToWord}, the domain becomes a machine word once it fits in one. */
  public BitsetHoles(Trail trail, long min, long max, boolean switchesToWord) {
    this.switchesToWord = switchesToWord;
    this.trail = trail;
    this.base = min;
    int size = Math.toIntExact(max - min + 1);
    words = new long[size / Long.SIZE + 1];
    Arrays.fill(words, -1L);
    words[words.length - 1] = (1L << size) - 1;
  }

  @Override
  public long ceiling(long value) {
    return scanUp(value, 0);
  }

  @Override
  public long runEnd(long member) {
    return scanUp(member, -1L) - 1;
  }

  @Override
  public boolean contains(long value) {
    return (words[(int) (value - base) >>> 6] >>> (value - base) & 1) != 0;
  }

  @Override
  public long asWord(long first, long last) {
    int bit = (int) (first - base);
    // The high word is shifted by 64 - bit, in two steps since a shift by 64 would do nothing.
    long word = words[bit >>> 6] >>> bit | words[(int) (last - base) >>> 6] << 1 << ~bit;
    return switchesToWord ? word & Bits.upTo(last - first) : 0;
  }

  private long scanUp(long value, long flip) {
    int bit = (int) (value - base);
    int index = bit >>> 6;
    long word = (words[index] ^ flip) & Bits.from(bit);
    while (word == 0) {
      word = words[++index] ^ flip;
    }
    return base + (long) index * Long.SIZE + Long.numberOfTrailingZeros(word);
  }

  @Override
  public long floor(long value) {
    int bit = (int) (value - base);
    int index = bit >>> 6;
    long word = words[index] & Bits.upTo(bit);
    while (word == 0) {
      word = words[--index];
    }
    return base + (long) index * Long.SIZE + (Long.SIZE - 1) - Long.numberOfLeadingZeros(word);
  }

  @Override
  public Holes without(long from, long to) {
    int first = (int) (from - base);
    int last = (int) (to - base);
    for (int index = first >>> 6; index <= last >>> 6; index++) {
      trail.save(this, index, words[index], 0);
      words[index] &= ~mask(index, first, last);
    }
    return this;
  }

  @Override
  public long count(long from, long to) {
    int first = (int) (from - base);
    int last = (int) (to - base);
    long count = 0;
    for (int index = first >>> 6; index <= last >>> 6; index++) {
      count += Long.bitCount(words[index] & mask(index, first, last));
    }
    return count;
  }

  /** The bits of one word that lie between two positions. */
  private static long mask(int index, int first, int last) {
    return (index == first >>> 6 ? Bits.from(first) : -1L)
        & (index == last >>> 6 ? Bits.upTo(last) : -1L);
  }

  @Override
  public void restore(long index, long word, long unused) {
    words[(int) index] = word;
  }
}
