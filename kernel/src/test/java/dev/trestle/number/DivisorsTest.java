package dev.trestle.number;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DivisorsTest {
  @Test
  void agreesWithTheLibraryOnLongNumbers() {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      BigInteger shared = new BigInteger(random.nextInt(900), random);
      BigInteger first = new BigInteger(random.nextInt(3000), random).multiply(shared);
      BigInteger second = new BigInteger(random.nextInt(3000), random).multiply(shared).negate();
      assertEquals(first.gcd(second), Divisors.gcd(first, second));
    }
  }
}
