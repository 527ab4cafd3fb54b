package dev.trestle.formats.text;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FractionsTest {
  private static final double HEIGHT = 2.5e11;

  @Test
  void everySimpleFractionIsFoundFromItsDouble() {
    Random random = new Random(1);
    for (int k = 0; k < 5000; k++) {
      long numerator = (long) Math.pow(HEIGHT / 2, random.nextDouble());
      long denominator = 1 + random.nextLong((long) (HEIGHT / numerator) - 1);
      Rational fraction = Rational.of(k % 2 == 0 ? numerator : -numerator, denominator);
      Rational written = Rational.of(fraction.doubleValue());
      assertEquals(fraction, Fractions.near(written, Fractions.ROUNDOFF, HEIGHT));
    }
  }

  @Test
  void fewOtherDoublesPassForOne() {
    long found =
        new Random(2)
            .doubles(5000)
            .filter(x -> Fractions.near(Rational.of(x), Fractions.ROUNDOFF, HEIGHT) != null)
            .count();
    assertTrue(found < 10, found + " of 5000");
  }
}
