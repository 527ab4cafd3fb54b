package dev.trestle.fd.domain;

import java.util.Arrays;
import java.util.List;

/** An immutable list of ranges, whose size depends on the number of holes and not on the span. */
public final class ChunkHoles implements Holes {
  private final long[] starts;
  private final long[] ends;

  public ChunkHoles(long min, long max) {
    this(new long[] {min}, new long[] {max});
  }

  private ChunkHoles(long[] starts, long[] ends) {
    this.starts = starts;
    this.ends = ends;
  }

  /** The chunks of a set whose members all fit in a {@code long}. */
  public static ChunkHoles of(IntegerSet set) {
    List<Span> chunks = set.chunks();
    long[] starts = new long[chunks.size()];
    long[] ends = new long[chunks.size()];
    for (int i = 0; i < starts.length; i++) {
      starts[i] = chunks.get(i).low().saturated();
      ends[i] = chunks.get(i).high().saturated();
    }
    return new ChunkHoles(starts, ends);
  }

  private int firstEndingAtOrAfter(long value) {
    int found = Arrays.binarySearch(ends, value);
    return found >= 0 ? found : -found - 1;
  }

  private int lastStartingAtOrBefore(long value) {
    int found = Arrays.binarySearch(starts, value);
    return found >= 0 ? found : -found - 2;
  }

  @Override
  public long ceiling(long value) {
    return Math.max(value, starts[firstEndingAtOrAfter(value)]);
  }

  @Override
  public long floor(long value) {
    return Math.min(value, ends[lastStartingAtOrBefore(value)]);
  }

  @Override
  public long runEnd(long member) {
    return ends[firstEndingAtOrAfter(member)];
  }

  @Override
  public Holes without(long from, long to) {
    int before = lastStartingAtOrBefore(from - 1);
    int after = firstEndingAtOrAfter(to + 1);
    long[] newStarts = spliced(starts, before, after);
    long[] newEnds = spliced(ends, before, after);
    newEnds[before] = Math.min(ends[before], from - 1);
    newStarts[before + 1] = Math.max(starts[after], to + 1);
    return new ChunkHoles(newStarts, newEnds);
  }

  private static long[] spliced(long[] values, int before, int after) {
    long[] result = Arrays.copyOf(values, before + 1 + values.length - after);
    System.arraycopy(values, after, result, before + 1, values.length - after);
    return result;
  }
}
