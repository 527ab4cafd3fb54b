package dev.trestle.number;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * The leading bits of a long fraction, which show cheaply whether it is short in lowest terms.
 *
 * <p>Say that it equals p/q, with both below 2^140. The leading 384 bits are so near to p/q that
 * Euclid's algorithm on them passes through it (Legendre). There the remainder falls in one step
 * from above 2^240 to below 2^140. So any remainder in between shows that there is no such p/q.
 */
record LeadingBits(BigInteger top, BigInteger bottom) {
  private static final int KEPT = 384;
  private static final int BETWEEN = 192;
  private static final int SHORT = 140;

  /** A shorter fraction is soon reduced in the usual way. */
  private static final int LEAST_LENGTH = 1024;

  /** Null unless both parts are long and of about one length, and the denominator is positive. */
  static @Nullable LeadingBits of(BigInteger top, BigInteger bottom) {
    int length = Math.min(top.bitLength(), bottom.bitLength());
    return length < LEAST_LENGTH
            || bottom.signum() < 0
            || Math.abs(top.bitLength() - bottom.bitLength()) >= Long.SIZE
        ? null
        : new LeadingBits(top.shiftRight(length - KEPT).abs(), bottom.shiftRight(length - KEPT));
  }

  /** Whether it is certain that the fraction is not short, and so is no whole number either. */
  boolean staysLong() {
    return Divisors.shortened(top, bottom, BETWEEN)[1].bitLength() > SHORT;
  }

  /** The only short numerator and denominator that the magnitude of the fraction can have. */
  BigInteger[] candidate() {
    BigInteger[] before = {BigInteger.ZERO, BigInteger.ONE};
    BigInteger[] now = {BigInteger.ONE, BigInteger.ZERO};
    for (BigInteger large = top, small = bottom; small.bitLength() > BETWEEN; ) {
      BigInteger[] step = large.divideAndRemainder(small);
      BigInteger[] next = {
        step[0].multiply(now[0]).add(before[0]), step[0].multiply(now[1]).add(before[1])
      };
      before = now;
      now = next;
      large = small;
      small = step[1];
    }
    return now;
  }
}
