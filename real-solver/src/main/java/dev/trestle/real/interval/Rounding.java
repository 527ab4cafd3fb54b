package dev.trestle.real.interval;

import dev.trestle.number.Rational;
import java.math.BigInteger;

/**
 * Directed rounding: arithmetic on doubles that rounds down. Negating around a call rounds up. An
 * exact result stays exact, since the rounding error is computed and only a true error moves it.
 */
public final class Rounding {
  /** Below this, the error of a product can itself underflow. */
  private static final double TINY = 0x1p-960;

  private Rounding() {}

  public static double addDown(double a, double b) {
    double sum = a + b;
    if (!Double.isFinite(sum)) {
      return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : Math.nextDown(sum);
    }
    double part = sum - a;
    return (a - (sum - part)) + (b - part) >= 0 ? sum : Math.nextDown(sum);
  }

  /** Zero times an infinity is zero, as befits the ends of intervals. */
  public static double multiplyDown(double a, double b) {
    if (a == 0 || b == 0) {
      return 0;
    }
    double product = a * b;
    if (Double.isInfinite(product) || Math.abs(product) < TINY) {
      return stepDown(product, (a > 0) == (b > 0));
    }
    return Math.fma(a, b, -product) >= 0 ? product : Math.nextDown(product);
  }

  /** For a divisor that is positive, or a zero that is approached from above. */
  static double divideDown(double a, double b) {
    if (a == 0 || (Double.isInfinite(b) && a != Double.NEGATIVE_INFINITY)) {
      return 0;
    }
    if (a == Double.NEGATIVE_INFINITY) {
      return a;
    }
    double quotient = a / Math.abs(b);
    if (Double.isInfinite(quotient) || Math.min(Math.abs(quotient), Math.abs(a)) < TINY) {
      return stepDown(quotient, a > 0);
    }
    return Math.fma(quotient, b, -a) <= 0 ? quotient : Math.nextDown(quotient);
  }

  private static double stepDown(double value, boolean positive) {
    return positive ? Math.max(0, Math.nextDown(value)) : Math.nextDown(value);
  }

  /** The number that a finite double stands for. */
  public static Rational exactly(double value) {
    if (Math.rint(value) == value && Math.abs(value) < 0x1p62) {
      return Rational.of((long) value);
    }
    int exponent = Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - 52;
    Rational mantissa = Rational.of((long) Math.scalb(value, -exponent));
    Rational scale = Rational.of(BigInteger.ONE.shiftLeft(Math.abs(exponent)));
    return exponent < 0 ? mantissa.divide(scale) : mantissa.multiply(scale);
  }

  /** The fraction with the least denominator in a closed range, by continued fractions. */
  public static Rational simplestBetween(Rational low, Rational high) {
    if (low.signum() <= 0) {
      return high.signum() >= 0
          ? Rational.ZERO
          : simplestBetween(high.negate(), low.negate()).negate();
    }
    if (low.equals(high) || low.ceiling().compareTo(high) <= 0) {
      return low.equals(high) ? low : low.ceiling();
    }
    Rational whole = low.floor();
    Rational rest =
        simplestBetween(
            Rational.ONE.divide(high.subtract(whole)), Rational.ONE.divide(low.subtract(whole)));
    return whole.add(Rational.ONE.divide(rest));
  }
}
