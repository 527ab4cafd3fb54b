package dev.trestle.examples;

import dev.trestle.Representation;
import dev.trestle.ValueSet;
import java.util.Arrays;
import java.util.stream.LongStream;

/** A domain representation of the user's own: the values in ascending order. */
public final class SortedArray implements ValueSet {
  /** What to give to {@link dev.trestle.Model#represent}. */
  public static final Representation REPRESENTATION =
      Representation.custom(
          (min, max) -> new SortedArray(LongStream.rangeClosed(min, max).toArray()));

  private final long[] values;

  private SortedArray(long[] values) {
    this.values = values;
  }

  private int firstAtLeast(long value) {
    int found = Arrays.binarySearch(values, value);
    return found >= 0 ? found : -found - 1;
  }

  @Override
  public long ceiling(long value) {
    return values[firstAtLeast(value)];
  }

  @Override
  public long floor(long value) {
    return values[firstAtLeast(value + 1) - 1];
  }

  @Override
  public long runEnd(long member) {
    int last = firstAtLeast(member);
    while (last + 1 < values.length && values[last + 1] == values[last] + 1) {
      last++;
    }
    return values[last];
  }

  @Override
  public ValueSet without(long from, long to) {
    int start = firstAtLeast(from);
    int end = firstAtLeast(to + 1);
    long[] kept = Arrays.copyOf(values, values.length - (end - start));
    System.arraycopy(values, end, kept, start, values.length - end);
    return new SortedArray(kept);
  }
}
