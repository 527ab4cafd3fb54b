package dev.trestle.herbrand;

import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An exact number as a term. It has no sort: its context says whether it is an integer or a real.
 */
public final class Numeral extends TermNode {
  private static final int CACHE_RADIUS = 256;
  private static final Numeral[] CACHE = new Numeral[2 * CACHE_RADIUS];

  static {
    for (int i = 0; i < CACHE.length; i++) {
      CACHE[i] = new Numeral((long) i - CACHE_RADIUS, null);
    }
  }

  private final long small;
  private final @Nullable Rational other;

  private Numeral(long small, @Nullable Rational other) {
    this.small = small;
    this.other = other;
  }

  public static Numeral of(long value) {
    if (value >= -CACHE_RADIUS && value < CACHE_RADIUS) {
      return CACHE[(int) value + CACHE_RADIUS];
    }
    return value == Long.MIN_VALUE ? of(Rational.of(value)) : new Numeral(value, null);
  }

  public static Numeral of(Rational value) {
    return value.isLong() ? of(value.longValueExact()) : new Numeral(0, value);
  }

  /** Whether {@link #longValue()} is the value. */
  public boolean isLong() {
    return other == null;
  }

  public long longValue() {
    return small;
  }

  public Rational value() {
    return other == null ? Rational.of(small) : other;
  }

  /** The length of a term that is a known number too long for a {@code long}, and else 0. */
  public static int bits(TermNode term) {
    return term instanceof Numeral number && !number.isLong() ? Powers.bits(number.value()) : 0;
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Numeral that
        && small == that.small
        && Objects.equals(other, that.other);
  }

  @Override
  public int hashCode() {
    return other == null ? Long.hashCode(small) : other.hashCode();
  }

  @Override
  public String toString() {
    return value().toString();
  }
}
