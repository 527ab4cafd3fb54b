package dev.trestle.real.program;

import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A closed range of fractions. A missing end is infinite. */
public record Range(@Nullable Rational lower, @Nullable Rational upper) implements Serializable {
  public static final Range ALL = new Range(null, null);

  public static Range point(Rational value) {
    return new Range(value, value);
  }

  /** The numbers in a relation to a value. It is not NE, and a strict one includes its end. */
  public static Range satisfying(Relation relation, Rational value) {
    return new Range(relation.holds(-1) ? null : value, relation.holds(1) ? null : value);
  }

  /** The upper end for a positive direction, and otherwise the lower. */
  public @Nullable Rational end(int direction) {
    return direction > 0 ? upper : lower;
  }

  public boolean isEmpty() {
    return lower != null && upper != null && lower.compareTo(upper) > 0;
  }

  public boolean isPoint() {
    return lower != null && lower.equals(upper);
  }

  public boolean contains(Rational value) {
    return (lower == null || lower.compareTo(value) <= 0)
        && (upper == null || value.compareTo(upper) <= 0);
  }

  public Range intersect(Range other) {
    return new Range(
        lower == null || (other.lower != null && other.lower.compareTo(lower) > 0)
            ? other.lower
            : lower,
        upper == null || (other.upper != null && other.upper.compareTo(upper) < 0)
            ? other.upper
            : upper);
  }

  /** The least range that holds both. */
  public Range hull(Range other) {
    return new Range(
        lower == null || other.lower == null || other.lower.compareTo(lower) < 0
            ? (lower == null ? null : other.lower)
            : lower,
        upper == null || other.upper == null || other.upper.compareTo(upper) > 0
            ? (upper == null ? null : other.upper)
            : upper);
  }

  public Range plus(Rational shift) {
    return new Range(
        lower == null ? null : lower.add(shift), upper == null ? null : upper.add(shift));
  }

  public Range plus(Range other) {
    return new Range(
        lower == null || other.lower == null ? null : lower.add(other.lower),
        upper == null || other.upper == null ? null : upper.add(other.upper));
  }

  /** For a factor that is not zero. */
  public Range times(Rational factor) {
    Rational low = end(-factor.signum());
    Rational high = end(factor.signum());
    return new Range(
        low == null ? null : low.multiply(factor), high == null ? null : high.multiply(factor));
  }

  public Range roundedInward() {
    return new Range(lower == null ? null : lower.ceiling(), upper == null ? null : upper.floor());
  }

  /** The member nearest to zero. */
  public Rational simplest() {
    return lower != null && lower.signum() > 0
        ? lower
        : upper != null && upper.signum() < 0 ? upper : Rational.ZERO;
  }

  /** About how long it is. */
  public double width() {
    return lower == null || upper == null
        ? Double.POSITIVE_INFINITY
        : upper.doubleValue() - lower.doubleValue();
  }

  public boolean isFinite() {
    return lower != null && upper != null;
  }

  public Interval enclosure() {
    return new Interval(
        lower == null ? Double.NEGATIVE_INFINITY : Interval.enclosing(lower).low(),
        upper == null ? Double.POSITIVE_INFINITY : Interval.enclosing(upper).high());
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Range other
        && Objects.equals(lower, other.lower)
        && Objects.equals(upper, other.upper);
  }

  @Override
  public int hashCode() {
    return 31 * Objects.hashCode(lower) + Objects.hashCode(upper);
  }
}
