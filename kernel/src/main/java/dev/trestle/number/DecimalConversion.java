package dev.trestle.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/** Conversions between fractions and the decimals that people type and read. */
final class DecimalConversion {
  private static final int ALWAYS_KEPT_DIGITS = 15;
  private static final BigInteger FIVE = BigInteger.valueOf(5);

  private DecimalConversion() {}

  /** The shortest decimal that reads as the value. Java 17's own printing sometimes adds digits. */
  static BigDecimal shortest(double value) {
    BigDecimal exact = new BigDecimal(value);
    for (int digits = ALWAYS_KEPT_DIGITS; ; digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
      if (rounded.doubleValue() == value) {
        return rounded.stripTrailingZeros();
      }
    }
  }

  static String exactText(BigInteger numerator, BigInteger denominator) {
    if (denominator.equals(BigInteger.ONE)) {
      return DecimalDigits.of(numerator);
    }
    int twos = denominator.getLowestSetBit();
    BigInteger odd = denominator.shiftRight(twos);
    int fives = (int) Math.ceil((odd.bitLength() - 1) * Math.log(2) / Math.log(5));
    // The low bits mostly show that it is no power of five.
    if (lowBitsOfPowerOfFive(fives) != odd.longValue() || !FIVE.pow(fives).equals(odd)) {
      return DecimalDigits.of(numerator) + "/" + DecimalDigits.of(denominator);
    }
    int places = Math.max(twos, fives);
    BigInteger digits = numerator.shiftLeft(places - twos).multiply(FIVE.pow(places - fives));
    return new BigDecimal(digits, places).toPlainString();
  }

  private static long lowBitsOfPowerOfFive(int exponent) {
    long power = 1;
    long square = 5;
    for (int rest = exponent; rest > 0; rest >>= 1, square *= square) {
      power *= (rest & 1) == 0 ? 1 : square;
    }
    return power;
  }
}
