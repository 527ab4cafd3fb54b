package dev.trestle.number;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RationalTest {
  private static final int[] BITS = {1, 3, 16, 31, 32, 33, 52, 62, 63, 64, 65, 130};

  private static BigInteger number(Random random) {
    int bits = BITS[random.nextInt(BITS.length)];
    BigInteger size =
        random.nextBoolean()
            ? new BigInteger(bits, random)
            : BigInteger.ONE.shiftLeft(bits).add(BigInteger.valueOf(random.nextInt(3) - 1));
    return random.nextBoolean() ? size : size.negate();
  }

  private static BigFraction fraction(Random random) {
    BigInteger denominator = random.nextInt(3) == 0 ? BigInteger.ONE : number(random);
    return new BigFraction(
        number(random), denominator.signum() == 0 ? BigInteger.TEN : denominator);
  }

  private static Rational ours(BigFraction fraction) {
    return Rational.of(fraction.getNumerator(), fraction.getDenominator());
  }

  private static void assertSameNumber(BigFraction expected, Rational actual) {
    assertEquals(expected.getNumerator(), actual.numerator());
    assertEquals(expected.getDenominator(), actual.denominator());
    assertEquals(ours(expected), actual);
    assertEquals(ours(expected).hashCode(), actual.hashCode());
  }

  @Test
  void arithmeticAgreesWithBigFraction() {
    Random random = new Random(1);
    for (int i = 0; i < 30_000; i++) {
      BigFraction a = fraction(random);
      BigFraction b = random.nextInt(20) == 0 ? a : fraction(random);
      assertSameNumber(a.add(b), ours(a).add(ours(b)));
      assertSameNumber(a.subtract(b), ours(a).subtract(ours(b)));
      assertSameNumber(a.multiply(b), ours(a).multiply(ours(b)));
      if (b.getNumerator().signum() != 0) {
        assertSameNumber(a.divide(b), ours(a).divide(ours(b)));
      }
      assertEquals(
          a.subtract(b).getNumerator().signum(), Integer.signum(ours(a).compareTo(ours(b))));
      assertEquals(
          a.bigDecimalValue(0, BigDecimal.ROUND_FLOOR).toBigInteger(), ours(a).floor().numerator());
      assertEquals(ours(a), Rational.parse(ours(a).toString()));
      double near = ours(a).doubleValue();
      assertTrue(
          new BigFraction(near).subtract(a).abs().compareTo(new BigFraction(Math.ulp(near))) < 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"6/2, 3", "-7/2, -3.5", "2/6, 1/3", "1/625, 0.0016", "2e3, 2000", "1/15, 1/15"})
  void printsTheShortestExactForm(String text, String printed) {
    assertEquals(printed, Rational.parse(text).toString());
  }

  @Test
  void longFractionsComeToLowestTerms() {
    Random random = new Random(3);
    for (int round = 0; round < 400; round++) {
      BigInteger shared = new BigInteger(1 + random.nextInt(900), random).add(BigInteger.ONE);
      BigInteger top = new BigInteger(random.nextInt(2000), random).multiply(shared);
      int bits = round % 2 == 0 ? top.bitLength() - shared.bitLength() + 1 : random.nextInt(2000);
      BigInteger bottom =
          new BigInteger(Math.max(0, bits), random).add(BigInteger.ONE).multiply(shared);
      assertEquals(bottom.divide(top.gcd(bottom)), Rational.of(top, bottom).denominator());
    }
  }

  @Test
  void aDoubleMeansTheDecimalThatWasTyped() {
    assertEquals(Rational.of(4, 5), Rational.of(0.8));
    assertEquals(Rational.parse("2e23"), Rational.of(2e23));
  }

  @Test
  void refusesWhatIsNoNumberOrTooLong() {
    assertThrows(IllegalArgumentException.class, () -> Rational.of(Double.NaN));
    assertThrows(IllegalArgumentException.class, () -> Rational.parse("1e999999999"));
    assertThrows(ArithmeticException.class, () -> Rational.of(1, 0));
  }

  /** Long parts with a long common factor, whose lowest terms have any length from one bit up. */
  @Test
  void longFractionsBehaveAlikeBeforeAndAfterTheyAreReduced() {
    Random random = new Random(7);
    for (int round = 0; round < 600; round++) {
      int bits = 1 + random.nextInt(round % 3 == 0 ? 4000 : 260);
      BigInteger top =
          new BigInteger(bits + random.nextInt(80), random)
              .multiply(BigInteger.valueOf(random.nextBoolean() ? 1 : -1));
      BigInteger bottom = new BigInteger(bits, random).add(BigInteger.ONE);
      BigInteger factor =
          new BigInteger(1 + random.nextInt(3000), random)
              .add(BigInteger.ONE)
              .shiftLeft(random.nextInt(40));
      Supplier<Rational> fresh = () -> Rational.of(top.multiply(factor), bottom.multiply(factor));
      BigFraction expected = new BigFraction(top, bottom);
      Rational plain = Rational.of(top).divide(Rational.of(bottom));
      assertSameNumber(expected, fresh.get());
      assertSameNumber(expected.negate(), fresh.get().negate());
      assertSameNumber(expected.add(expected), fresh.get().add(fresh.get()));
      assertSameNumber(expected.multiply(3), fresh.get().multiply(Rational.of(3)));
      assertEquals(plain, fresh.get());
      assertEquals(fresh.get(), plain);
      assertEquals(plain.hashCode(), fresh.get().hashCode());
      assertEquals(plain.isInteger(), fresh.get().isInteger());
      assertEquals(plain.floor(), fresh.get().floor());
      assertEquals(plain.doubleValue(), fresh.get().doubleValue());
      assertEquals(plain, Rational.parse(fresh.get().toString()));
      assertTrue(
          fresh
                  .get()
                  .compareTo(
                      Rational.of(
                          top.multiply(factor).add(BigInteger.ONE), bottom.multiply(factor)))
              < 0);
      assertTrue(top.signum() == 0 || Rational.ONE.equals(plain.divide(fresh.get())));
    }
  }

  @Test
  void longNumbersHaveTheDigitsThatTheLibraryGives() {
    Random random = new Random(8);
    for (int digits : new int[] {1, 287, 288, 289, 576, 577, 1152, 5000, 9216, 20_000}) {
      BigInteger power = BigInteger.TEN.pow(digits);
      for (BigInteger number :
          List.of(
              power,
              power.subtract(BigInteger.ONE),
              power.negate(),
              new BigInteger(3 * digits, random),
              BigInteger.ONE.shiftLeft(3 * digits).negate())) {
        assertEquals(number.toString(), DecimalDigits.of(number));
      }
    }
  }
}
