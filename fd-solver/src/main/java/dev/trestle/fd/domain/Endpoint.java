package dev.trestle.fd.domain;

import dev.trestle.kernel.LongArithmetic;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * An integer of any size, or plus or minus infinity. It is the bound of a domain that does not fit
 * in a {@code long}.
 */
public final class Endpoint implements Comparable<Endpoint> {
  public static final Endpoint INF = new Endpoint(BigInteger.ONE.negate(), false);
  public static final Endpoint SUP = new Endpoint(BigInteger.ONE, false);
  public static final Endpoint ZERO = of(0);
  public static final Endpoint ONE = of(1);

  /** For an infinity, its sign. */
  private final BigInteger value;

  private final boolean finite;

  private Endpoint(BigInteger value, boolean finite) {
    this.value = value;
    this.finite = finite;
  }

  public static Endpoint of(BigInteger value) {
    return new Endpoint(value, true);
  }

  public static Endpoint of(long value) {
    return of(BigInteger.valueOf(value));
  }

  /** The argument must be a whole number. */
  public static Endpoint of(Rational whole) {
    return of(whole.numerator());
  }

  private static Endpoint infinity(int sign) {
    return sign < 0 ? INF : SUP;
  }

  public boolean isFinite() {
    return finite;
  }

  public BigInteger value() {
    if (!finite) {
      throw new IllegalStateException("an infinity has no value");
    }
    return value;
  }

  public Rational toRational() {
    return Rational.of(value());
  }

  /** The nearest {@code long}. */
  public long saturated() {
    if (finite && value.bitLength() < Long.SIZE) {
      return value.longValue();
    }
    return signum() < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
  }

  /** The length of a finite value, and 1 at most for an infinity. */
  public int bitLength() {
    return value.bitLength();
  }

  public int signum() {
    return value.signum();
  }

  public Endpoint negate() {
    return finite ? of(value.negate()) : infinity(-signum());
  }

  public Endpoint abs() {
    return signum() < 0 ? negate() : this;
  }

  /** The operands must not be opposite infinities. */
  public Endpoint plus(Endpoint other) {
    if (!finite) {
      return this;
    }
    return other.finite ? of(value.add(other.value)) : other;
  }

  public Endpoint plus(long step) {
    return plus(of(step));
  }

  /** Zero times an infinity is zero, as befits the ends of intervals. */
  public Endpoint times(Endpoint other) {
    if (finite && other.finite) {
      return of(
          LongArithmetic.run(bitLength(), other.bitLength(), () -> value.multiply(other.value)));
    }
    int sign = signum() * other.signum();
    return sign == 0 ? ZERO : infinity(sign);
  }

  /** Rounds the quotient down. Dividing by an infinity gives zero; dividing by zero is an error. */
  public Endpoint floorDivide(Endpoint divisor) {
    if (!divisor.finite) {
      return ZERO;
    }
    if (!finite) {
      return infinity(signum() * divisor.signum());
    }
    BigInteger[] parts =
        LongArithmetic.run(
            bitLength(), divisor.bitLength(), () -> value.divideAndRemainder(divisor.value));
    return of(
        parts[1].signum() * divisor.signum() < 0 ? parts[0].subtract(BigInteger.ONE) : parts[0]);
  }

  public Endpoint ceilingDivide(Endpoint divisor) {
    return negate().floorDivide(divisor).negate();
  }

  public Endpoint min(Endpoint other) {
    return compareTo(other) <= 0 ? this : other;
  }

  public Endpoint max(Endpoint other) {
    return compareTo(other) >= 0 ? this : other;
  }

  public boolean isBelow(Endpoint other) {
    return compareTo(other) < 0;
  }

  @Override
  public int compareTo(Endpoint other) {
    if (finite == other.finite) {
      return value.compareTo(other.value);
    }
    return finite ? -other.signum() : signum();
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Endpoint other && finite == other.finite && value.equals(other.value);
  }

  @Override
  public int hashCode() {
    return value.hashCode();
  }

  @Override
  public String toString() {
    if (finite) {
      return LongArithmetic.run(bitLength(), bitLength(), value::toString);
    }
    return signum() < 0 ? "inf" : "sup";
  }
}
