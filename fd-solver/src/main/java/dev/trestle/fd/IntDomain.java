package dev.trestle.fd;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Holes;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Restorable;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values that an {@link IntVariable} has left, in the cheapest form that fits.
 *
 * <ul>
 *   <li>A <em>word</em>: up to 64 consecutive values, one bit each.
 *   <li>An <em>interval</em>, with {@link Holes} once it has any.
 *   <li>A <em>wide</em> {@link IntegerSet}, while a bound is infinite or beyond {@link
 *       IntVariable#LIMIT}.
 * </ul>
 *
 * <p>The first two are <em>small</em>. Queries that return a {@code long} need a small variable;
 * everything else works on all three.
 */
public abstract sealed class IntDomain extends Restorable permits IntVariable {
  static final int TOP_BIT = Long.SIZE - 1;

  // While the variable is wide, min and max tell only whether it is fixed.
  long min = Long.MIN_VALUE;
  long max = Long.MAX_VALUE;

  /** Bit {@code i} stands for {@code base + i}. Zero unless the domain is a word. */
  long bits;

  long base;
  @Nullable Holes holes;
  @Nullable IntegerSet wide = IntegerSet.ALL;

  public boolean isSmall() {
    return wide == null;
  }

  public boolean isFixed() {
    return min == max;
  }

  public long min() {
    return min;
  }

  public long max() {
    return max;
  }

  /** The value of a fixed variable of any size. */
  public Rational value() {
    return wide == null ? Rational.of(min) : wide.hull().low().toRational();
  }

  public Span span() {
    return wide == null ? Span.of(min, max) : wide.hull();
  }

  /** The number of values, or {@link Long#MAX_VALUE} if there are more. */
  public long size() {
    if (bits != 0) {
      return Long.bitCount(bits);
    }
    if (wide != null) {
      return wide.size().saturated();
    }
    return holes == null ? max - min + 1 : holes.count(min, max);
  }

  public boolean contains(long value) {
    if (bits != 0) {
      return (value - base) >>> 6 == 0 && (bits >>> (value - base) & 1) != 0;
    }
    if (wide != null) {
      return wide.contains(Endpoint.of(value));
    }
    return value >= min && value <= max && (holes == null || holes.contains(value));
  }

  /** The least member above the value, or {@link Long#MAX_VALUE}. */
  public long next(long value) {
    return value >= max ? Long.MAX_VALUE : ceiling(Math.max(value + 1, min));
  }

  /** The end of the run of consecutive members that includes this member. */
  public long runEnd(long member) {
    if (bits != 0) {
      return member + Long.numberOfTrailingZeros(~(bits >>> (member - base))) - 1;
    }
    return holes == null ? max : Math.min(max, holes.runEnd(member));
  }

  public boolean isWord() {
    return bits != 0;
  }

  /** The members of a word domain from {@code start} on, with bit 0 for {@code start}. */
  public long window(long start) {
    return shifted(bits, base - start);
  }

  /** The members of a word domain from {@code start} downward, with bit 0 for {@code start}. */
  public long mirroredWindow(long start) {
    return Long.reverse(window(start - TOP_BIT));
  }

  public IntegerSet domain() {
    if (wide != null) {
      return wide;
    }
    List<Span> runs = new ArrayList<>();
    for (long start = min; start <= max; start = next(runEnd(start))) {
      runs.add(Span.of(start, runEnd(start)));
    }
    return IntegerSet.of(runs);
  }

  long ceiling(long value) {
    if (bits != 0) {
      return value + Long.numberOfTrailingZeros(bits >>> (value - base));
    }
    return holes == null ? value : holes.ceiling(value);
  }

  static long shifted(long word, long distance) {
    if (Math.abs(distance) > TOP_BIT) {
      return 0;
    }
    // A rotation and a mask, since a branch on the sign would be hard to predict.
    return Long.rotateLeft(word, (int) distance) & ((-1L << distance) ^ (distance >> TOP_BIT));
  }

  @Override
  public void restore(long oldMin, long oldMax, long oldBits) {
    min = oldMin;
    max = oldMax;
    bits = oldBits;
  }
}
