package dev.trestle.kernel;

import dev.trestle.number.Rational;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Exact powers and roots, with the limit that keeps one operation from filling the memory. */
public final class Powers {
  /** The most bits that a computed number may have: about twenty million digits. */
  public static final int MAX_BITS = 1 << 26;

  private Powers() {}

  /** The bits in the longer of the numerator and the denominator. */
  public static int bits(Rational value) {
    return Math.max(value.numerator().abs().bitLength(), value.denominator().bitLength());
  }

  public static void requireHoldable(double bits) {
    if (bits > MAX_BITS) {
      throw new Refusal("this number is too large to hold: the limit is " + MAX_BITS + " bits");
    }
  }

  /** Raises to a whole exponent, which must not be negative if the base is zero. */
  public static Rational power(Rational base, BigInteger exponent) {
    if (exponent.signum() == 0) {
      return Rational.ONE;
    }
    if (bits(base) <= 1 && base.isInteger()) {
      return exponent.testBit(0) ? base : base.abs();
    }
    requireHoldable(powerBits(base, exponent));
    return base.pow(exponent.intValueExact());
  }

  /** About how many bits a power has. */
  public static double powerBits(Rational base, BigInteger exponent) {
    double bitsPerFactor = Math.max(log2(base.numerator().abs()), log2(base.denominator()));
    return bitsPerFactor == 0 ? 0 : bitsPerFactor * exponent.abs().doubleValue();
  }

  /** The binary logarithm of a positive number, to about twelve digits. */
  public static double log2(BigInteger value) {
    int excess = Math.max(0, value.bitLength() - Long.SIZE);
    return excess + Math.log(value.shiftRight(excess).doubleValue()) / Math.log(2);
  }

  /** The greatest number whose power of that degree is at most the value, which is not negative. */
  public static BigInteger floorRoot(BigInteger value, int degree) {
    if (value.signum() == 0 || degree == 1) {
      return value;
    }
    if (degree >= value.bitLength()) {
      return BigInteger.ONE;
    }
    return LongArithmetic.run(value.bitLength(), value.bitLength(), () -> newton(value, degree));
  }

  /**
   * Newton's iteration descends to the root from any start above it, but quickly only from close
   * by. The logarithm of a holdable number is off by less than 1e-7, which the margin covers.
   */
  private static BigInteger newton(BigInteger value, int degree) {
    BigInteger n = BigInteger.valueOf(degree);
    double rootBits = log2(value) / degree + 1e-6;
    int shift = Math.max(0, (int) rootBits - Integer.SIZE);
    BigInteger root = BigInteger.valueOf((long) Math.pow(2, rootBits - shift) + 1).shiftLeft(shift);
    while (true) {
      BigInteger next =
          root.multiply(n.subtract(BigInteger.ONE))
              .add(value.divide(root.pow(degree - 1)))
              .divide(n);
      if (next.compareTo(root) >= 0) {
        return root;
      }
      root = next;
    }
  }

  /** The root of a number that is not negative, or null if it is irrational. */
  public static @Nullable Rational exactRoot(Rational value, BigInteger degree) {
    int n = degree.min(BigInteger.valueOf(MAX_BITS)).intValue();
    Rational root = Rational.of(floorRoot(value.numerator(), n), floorRoot(value.denominator(), n));
    return power(root, degree).equals(value) ? root : null;
  }
}
