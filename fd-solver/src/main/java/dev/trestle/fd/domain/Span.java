package dev.trestle.fd.domain;

import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The integers from {@code low} to {@code high}, with interval arithmetic on them. */
public record Span(Endpoint low, Endpoint high) {
  public static final Span ALL = new Span(Endpoint.INF, Endpoint.SUP);
  public static final Span EMPTY = new Span(Endpoint.SUP, Endpoint.INF);

  public static Span of(long low, long high) {
    return new Span(Endpoint.of(low), Endpoint.of(high));
  }

  public static Span point(Endpoint value) {
    return new Span(value, value);
  }

  public static Span atLeast(Endpoint low) {
    return new Span(low, Endpoint.SUP);
  }

  public static Span atMost(Endpoint high) {
    return new Span(Endpoint.INF, high);
  }

  /** The integers whose magnitude is at most the given one. */
  public static Span within(Endpoint magnitude) {
    return new Span(magnitude.negate(), magnitude);
  }

  public boolean isEmpty() {
    return high.isBelow(low) || (low.equals(high) && !low.isFinite());
  }

  public boolean isPoint() {
    return low.equals(high);
  }

  public boolean isFinite() {
    return low.isFinite() && high.isFinite();
  }

  /** The length of the longer end that is finite. */
  public int bitLength() {
    return Math.max(low.bitLength(), high.bitLength());
  }

  public boolean contains(Endpoint value) {
    return !value.isBelow(low) && !high.isBelow(value);
  }

  public Span intersect(Span other) {
    return new Span(low.max(other.low), high.min(other.high));
  }

  public Span negate() {
    return new Span(high.negate(), low.negate());
  }

  public Span abs() {
    return new Span(low.max(high.negate()).max(Endpoint.ZERO), low.abs().max(high.abs()));
  }

  public Span plus(Span other) {
    return new Span(low.plus(other.low), high.plus(other.high));
  }

  public Span times(Span other) {
    return corners(other, Endpoint::times);
  }

  /** The whole quotients of these numbers by divisors that all have one sign. */
  public Span quotients(Span divisor) {
    if (divisor.isEmpty()) {
      return EMPTY;
    }
    return new Span(
        corners(divisor, Endpoint::ceilingDivide).low,
        corners(divisor, Endpoint::floorDivide).high);
  }

  private Span corners(Span other, BinaryOperator<Endpoint> operation) {
    Endpoint a = operation.apply(low, other.low);
    Endpoint b = operation.apply(low, other.high);
    Endpoint c = operation.apply(high, other.low);
    Endpoint d = operation.apply(high, other.high);
    return new Span(a.min(b).min(c).min(d), a.max(b).max(c).max(d));
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Span other && low.equals(other.low) && high.equals(other.high);
  }

  @Override
  public int hashCode() {
    return 31 * low.hashCode() + high.hashCode();
  }

  @Override
  public String toString() {
    return isPoint() ? low.toString() : low + ".." + high;
  }
}
