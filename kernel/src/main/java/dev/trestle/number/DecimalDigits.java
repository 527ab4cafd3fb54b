package dev.trestle.number;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes long whole numbers in base ten, by halves. The library does too, but its division is
 * several times slower than its multiplication. So this multiplies by reciprocals (Barrett, 1986).
 */
final class DecimalDigits {
  private static final int GROUP_DIGITS = 9;
  private static final long GROUP = 1_000_000_000;

  /** So many digits are found by plain division. */
  private static final int PLAIN_DIGITS = 32 * GROUP_DIGITS;

  /** Ten to the power of {@code PLAIN_DIGITS << level}, and {@code 4^bits} divided by that. */
  private record Power(BigInteger value, int bits, BigInteger reciprocal) {}

  /** By level. Longer numbers are rare, and left to the library. Threads may race for a place. */
  private static final @Nullable Power[] POWERS = new Power[10];

  private DecimalDigits() {}

  static String of(BigInteger number) {
    // A bit is less than 0.302 digits.
    long most = number.bitLength() * 302L / 1000 + 1;
    if (most <= PLAIN_DIGITS || most > PLAIN_DIGITS << POWERS.length) {
      return number.toString();
    }
    int level = 0;
    while (PLAIN_DIGITS << level < most) {
      level++;
    }
    byte[] text = new byte[PLAIN_DIGITS << level];
    Arrays.fill(text, (byte) '0');
    write(number.abs(), level, text, text.length);
    int first = text.length - (int) most;
    while (text[first] == '0') {
      first++;
    }
    String digits = new String(text, first, text.length - first, StandardCharsets.ISO_8859_1);
    return number.signum() < 0 ? "-" + digits : digits;
  }

  /** Writes a number of at most {@code PLAIN_DIGITS << level} digits, up to the given end. */
  private static void write(BigInteger number, int level, byte[] text, int end) {
    if (level == 0 || number.signum() == 0) {
      writePlainly(number, text, end);
      return;
    }
    Power half = power(level - 1);
    BigInteger high =
        number.shiftRight(half.bits - 1).multiply(half.reciprocal).shiftRight(half.bits + 1);
    BigInteger low = number.subtract(high.multiply(half.value));
    // The quotient is at most two too small.
    while (low.compareTo(half.value) >= 0) {
      low = low.subtract(half.value);
      high = high.add(BigInteger.ONE);
    }
    write(low, level - 1, text, end);
    write(high, level - 1, text, end - (PLAIN_DIGITS << (level - 1)));
  }

  private static void writePlainly(BigInteger number, byte[] text, int end) {
    int[] words = Divisors.digits(number, number.bitLength());
    for (int top = words.length - 1, at = end; top >= 0; ) {
      if (words[top] == 0) {
        top--;
        continue;
      }
      long rest = 0;
      for (int k = top; k >= 0; k--) {
        rest = rest << Integer.SIZE | Integer.toUnsignedLong(words[k]);
        long quotient = rest / GROUP;
        words[k] = (int) quotient;
        rest -= quotient * GROUP;
      }
      for (int k = 0, group = (int) rest; k < GROUP_DIGITS; k++, group /= 10) {
        text[--at] = (byte) ('0' + group % 10);
      }
    }
  }

  private static Power power(int level) {
    Power known = POWERS[level];
    if (known == null) {
      BigInteger value = BigInteger.TEN.pow(PLAIN_DIGITS << level);
      int bits = value.bitLength();
      known = new Power(value, bits, BigInteger.ONE.shiftLeft(2 * bits).divide(value));
      POWERS[level] = known;
    }
    return known;
  }
}
