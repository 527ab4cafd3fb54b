package dev.trestle.real.exact;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import dev.trestle.kernel.Limits;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Rational reconstruction: finds a short fraction from its residue, at the first long quotient of
 * Euclid's algorithm (Monagan, 2004). The steps in between come from the leading bits alone, by
 * recursion, as in the half-GCD algorithm (Möller, 2008).
 *
 * <p>The fraction always has the residue. Whether it is the wanted one is for the caller to check.
 */
final class Reconstruction {
  /** A quotient this long is seldom an accident. */
  private static final int TELLING_BITS = 24;

  /** Remainders stay so many bits above half the length, which keeps their leading bits right. */
  private static final int MARGIN = 3;

  private static final int WORD_BITS = 62;

  /** Steps that take {@code (x, y)} to {@code (a x + b y, c x + d y)}. */
  private record Steps(BigInteger a, BigInteger b, BigInteger c, BigInteger d) {
    static final Steps NONE = new Steps(ONE, ZERO, ZERO, ONE);

    BigInteger first(BigInteger x, BigInteger y) {
      return a.multiply(x).add(b.multiply(y));
    }

    BigInteger second(BigInteger x, BigInteger y) {
      return c.multiply(x).add(d.multiply(y));
    }

    Steps then(Steps next) {
      return isEmpty()
          ? next
          : new Steps(next.first(a, c), next.first(b, d), next.second(a, c), next.second(b, d));
    }

    boolean isEmpty() {
      return b.signum() == 0 && c.signum() == 0;
    }
  }

  private Reconstruction() {}

  /** The numerator and the denominator of a short fraction that has this residue, or null. */
  static BigInteger @Nullable [] fractionOf(BigInteger residue, BigInteger modulus, Limits limits) {
    BigInteger[] before = {modulus, ZERO};
    BigInteger[] now = {residue, ONE};
    // The margin grows with the number of steps, each of which is a chance for an accident.
    int telling = TELLING_BITS + Math.min(TELLING_BITS, modulus.bitLength() / Long.SIZE);
    while (before[0].bitLength() > telling) {
      if (before[0].bitLength() - now[0].bitLength() > telling) {
        return now[1].signum() > 0 ? now : new BigInteger[] {now[0].negate(), now[1].negate()};
      }
      Steps steps = halve(before[0], now[0], limits);
      steps = steps.isEmpty() ? step(before[0].divide(now[0])) : steps;
      for (int k = 0; k < 2; k++) {
        BigInteger first = steps.first(before[k], now[k]);
        now[k] = steps.second(before[k], now[k]);
        before[k] = first;
      }
      assert before[0].signum() > 0 && now[0].signum() >= 0;
    }
    return null;
  }

  private static Steps step(BigInteger quotient) {
    return new Steps(ZERO, ONE, ONE, quotient.negate());
  }

  /** The steps that leave a little over half of the bits, or those before a telling quotient. */
  private static Steps halve(BigInteger large, BigInteger small, Limits limits) {
    int length = Math.max(large.bitLength(), small.bitLength());
    int stop = length / 2 + MARGIN;
    if (length <= WORD_BITS) {
      return halveWords(large.longValue(), small.longValue(), stop);
    }
    if (length > WORD_BITS * WORD_BITS) {
      limits.check();
    }
    Steps all = Steps.NONE;
    BigInteger x = large;
    BigInteger y = small;
    while (y.bitLength() > stop && x.bitLength() - y.bitLength() < TELLING_BITS) {
      int leading = Math.min(2 * (x.bitLength() - stop), Math.max(WORD_BITS, length / 2));
      int cut = Math.max(0, x.bitLength() - leading);
      Steps steps = cut == 0 ? Steps.NONE : halve(x.shiftRight(cut), y.shiftRight(cut), limits);
      boolean isSingle = steps.isEmpty();
      steps = isSingle ? step(x.divide(y)) : steps;
      BigInteger next = steps.second(x, y);
      if (next.bitLength() <= stop && isSingle) {
        break;
      }
      x = steps.first(x, y);
      y = next;
      all = all.then(steps);
    }
    return all;
  }

  private static Steps halveWords(long large, long small, int stop) {
    long[] m = {1, 0, 0, 1};
    long x = large;
    long y = small;
    while (y >> stop > 0 && (x % y) >> stop > 0 && x / y < 1L << (TELLING_BITS - 1)) {
      long quotient = x / y;
      for (int k = 0; k < 2; k++) {
        long next = m[k] - quotient * m[k + 2];
        m[k] = m[k + 2];
        m[k + 2] = next;
      }
      long remainder = x - quotient * y;
      x = y;
      y = remainder;
    }
    return new Steps(
        BigInteger.valueOf(m[0]),
        BigInteger.valueOf(m[1]),
        BigInteger.valueOf(m[2]),
        BigInteger.valueOf(m[3]));
  }
}
