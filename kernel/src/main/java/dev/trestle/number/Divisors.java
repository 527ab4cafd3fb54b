package dev.trestle.number;

import java.math.BigInteger;

/** Greatest common divisors. */
final class Divisors {
  /** Up to this length the library's binary algorithm is the quicker one. */
  private static final int SHORT_BITS = 256;

  private static final int LEADING_BITS = 62;

  private Divisors() {}

  /** Stein's algorithm, for {@code a >= 0} and {@code b > 0}. */
  static long gcd(long a, long b) {
    if (a == 1 || b == 1) {
      return 1;
    }
    if (a == 0) {
      return b;
    }
    int twos = Long.numberOfTrailingZeros(a | b);
    long odd = a >> Long.numberOfTrailingZeros(a);
    long rest = b;
    while (rest != 0) {
      rest >>= Long.numberOfTrailingZeros(rest);
      long difference = Math.abs(rest - odd);
      odd = Math.min(odd, rest);
      rest = difference;
    }
    return odd << twos;
  }

  /** Lehmer's algorithm: the leading bits alone give many of Euclid's steps at a time. */
  static BigInteger gcd(BigInteger first, BigInteger second) {
    BigInteger large = first.abs().max(second.abs());
    BigInteger small = first.abs().min(second.abs());
    while (small.bitLength() > SHORT_BITS) {
      int shift = large.bitLength() - LEADING_BITS;
      long[] steps =
          certainSteps(large.shiftRight(shift).longValue(), small.shiftRight(shift).longValue());
      BigInteger next =
          steps[1] == 0 ? large.mod(small) : combine(steps[2], large, steps[3], small);
      large = steps[1] == 0 ? small : combine(steps[0], large, steps[1], small);
      small = next;
    }
    return large.gcd(small);
  }

  /** The matrix of the steps whose quotients are the same whatever the bits that were cut off. */
  private static long[] certainSteps(long large, long small) {
    long[] m = {1, 0, 0, 1};
    long x = large;
    long y = small;
    while (y + m[2] != 0 && y + m[3] != 0) {
      long quotient = (x + m[0]) / (y + m[2]);
      if (quotient != (x + m[1]) / (y + m[3])) {
        break;
      }
      m = new long[] {m[2], m[3], m[0] - quotient * m[2], m[1] - quotient * m[3]};
      long remainder = x - quotient * y;
      x = y;
      y = remainder;
    }
    return m;
  }

  private static BigInteger combine(long a, BigInteger x, long b, BigInteger y) {
    return x.multiply(BigInteger.valueOf(a)).add(y.multiply(BigInteger.valueOf(b)));
  }
}
