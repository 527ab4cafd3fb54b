package dev.trestle.number;

import java.math.BigInteger;
import java.nio.ByteBuffer;

/** Greatest common divisors. */
final class Divisors {
  /** Up to this length the library's binary algorithm is the quicker one. */
  private static final int SHORT_BITS = 256;

  private static final int LEADING_BITS = 62;

  /** Cofactors up to here keep the sums of their products with digits within a {@code long}. */
  private static final long MAX_COFACTOR = 1L << 30;

  private static final long DIGIT = 0xFFFFFFFFL;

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
    BigInteger[] pair = shortened(first, second, SHORT_BITS);
    return pair[0].gcd(pair[1]);
  }

  /** Two numbers with the same common divisors, of which the second has at most so many bits. */
  static BigInteger[] shortened(BigInteger first, BigInteger second, int bits) {
    BigInteger large = first.abs().max(second.abs());
    BigInteger small = first.abs().min(second.abs());
    while (small.bitLength() > bits) {
      if (large.bitLength() - small.bitLength() < Byte.SIZE) {
        int[] x = digits(large, large.bitLength());
        int[] y = digits(small, large.bitLength());
        reduce(x, y, bits);
        large = number(x);
        small = number(y);
      }
      BigInteger rest = small.signum() == 0 ? small : large.mod(small);
      large = small.signum() == 0 ? large : small;
      small = rest;
    }
    return new BigInteger[] {large, small};
  }

  /** In base 2^32, the lowest first, with room for so many bits. */
  static int[] digits(BigInteger number, int bits) {
    int[] digits = new int[bits / Integer.SIZE + 1];
    byte[] bytes = number.toByteArray();
    ByteBuffer padded =
        ByteBuffer.allocate(4 * digits.length).put(4 * digits.length - bytes.length, bytes);
    for (int k = digits.length - 1; k >= 0; k--) {
      digits[k] = padded.getInt();
    }
    return digits;
  }

  private static BigInteger number(int[] digits) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * digits.length);
    for (int k = digits.length - 1; k >= 0; k--) {
      bytes.putInt(digits[k]);
    }
    return new BigInteger(1, bytes.array());
  }

  /** Takes Euclid's steps in place, until the numbers are short or a quotient is long. */
  private static void reduce(int[] large, int[] small, int bits) {
    int top = large.length - 1;
    while (true) {
      while (large[top] == 0) {
        top--;
      }
      if (top < bits / Integer.SIZE) {
        return;
      }
      int zeros = Integer.numberOfLeadingZeros(large[top]);
      long[] m = certainSteps(leading(large, top, zeros), leading(small, top, zeros));
      if (m[1] == 0) {
        return;
      }
      long first = 0;
      long second = 0;
      for (int k = 0; k <= top; k++) {
        long x = large[k] & DIGIT;
        long y = small[k] & DIGIT;
        first += m[0] * x + m[1] * y;
        second += m[2] * x + m[3] * y;
        large[k] = (int) first;
        small[k] = (int) second;
        first >>= Integer.SIZE;
        second >>= Integer.SIZE;
      }
      assert first == 0 && second == 0;
    }
  }

  /** The leading bits, counted from so many zeros into a digit. */
  private static long leading(int[] digits, int top, int zeros) {
    long high = (long) digits[top] << Integer.SIZE | (digits[top - 1] & DIGIT);
    return (high << zeros | (digits[top - 2] & DIGIT) >>> (Integer.SIZE - zeros))
        >>> (Long.SIZE - LEADING_BITS);
  }

  /**
   * The matrix of those Euclidean steps whose quotients do not depend on the low bits that were cut
   * off.
   */
  private static long[] certainSteps(long large, long small) {
    long[] m = {1, 0, 0, 1};
    long x = large;
    long y = small;
    while (y + m[2] != 0 && y + m[3] != 0) {
      long quotient = (x + m[0]) / (y + m[2]);
      if (quotient != (x + m[1]) / (y + m[3])
          || quotient >= MAX_COFACTOR
          || Math.abs(m[1] - quotient * m[3]) >= MAX_COFACTOR
          || Math.abs(m[0] - quotient * m[2]) >= MAX_COFACTOR) {
        break;
      }
      for (int k = 0; k < 2; k++) {
        long next = m[k] - quotient * m[k + 2];
        m[k] = m[k + 2];
        m[k + 2] = next;
      }
      long remainder = x - quotient * y;
      x = y;
      y = remainder;
    }
    return m;
  }
}
