package dev.trestle.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TotalTest {
  @Test
  void fractionsOfSeveralFamiliesAddUpAndPrintAsTheyDoOneByOne() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      Rational expected = Rational.of(trial, 7);
      Total total = new Total(expected);
      for (int k = 0; k < 12; k++) {
        BigInteger shared = BigInteger.valueOf(3 + trial % 3).pow(300 * random.nextInt(4));
        Rational value =
            Rational.of(
                new BigInteger(1200, random),
                shared.multiply(BigInteger.valueOf(1 + random.nextInt(3))));
        Rational factor = Rational.of(random.nextInt(19) - 9, 1 + random.nextInt(4));
        total.add(factor, value);
        expected = expected.add(factor.multiply(value));
        assertEquals(value, Rational.parse(value.toString()));
      }
      assertEquals(expected, total.value());
    }
  }

  @Test
  void manyUnrelatedDenominatorsAddUpAsTheyDoOneByOne() {
    Random random = new Random(3);
    Total total = new Total(Rational.ONE);
    Rational expected = Rational.ONE;
    for (int k = 0; k < 600; k++) {
      BigInteger top = new BigInteger(90, random).negate();
      BigInteger bottom =
          new BigInteger(1 + random.nextInt(k % 9 == 0 ? 400 : 60), random).add(BigInteger.ONE);
      if (k % 2 == 0) {
        total.add(Rational.ONE, Rational.of(top, bottom));
      } else {
        total.addQuotient(top, bottom);
      }
      expected = expected.add(Rational.of(top, bottom));
    }
    assertEquals(expected, total.value());
  }
}
