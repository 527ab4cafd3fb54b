package dev.trestle.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class LongArithmeticTest {
  private static <T> T asLong(Limits limits, Supplier<T> operation) {
    return LongArithmetic.within(limits, () -> LongArithmetic.run(1e9, 1e9, operation));
  }

  @Test
  void cancellingLeavesARunningOperationBehind() {
    Limits limits = Limits.none();
    Semaphore end = new Semaphore(0);
    Supplier<Boolean> endless =
        () -> {
          limits.cancel();
          end.acquireUninterruptibly();
          return true;
        };
    assertThrows(LimitReached.class, () -> asLong(limits, endless));
    end.release();
    assertThrows(LimitReached.class, limits::allowGrace);
  }

  @Test
  void resultsAndErrorsComeBack() {
    assertEquals(Rational.of(9), asLong(Limits.none(), () -> Rational.of(3).pow(2)));
    assertThrows(
        ArithmeticException.class, () -> asLong(Limits.none(), () -> Rational.ZERO.pow(-1)));
  }

  @Test
  void hugeOperationsHeedTheLimitsOnlyWithinThem() {
    Limits limits = Limits.none();
    limits.cancel();
    Rational huge = Rational.of(BigInteger.ONE.shiftLeft(1 << 18));
    for (Supplier<Object> operation :
        List.<Supplier<Object>>of(
            () -> huge.multiply(huge),
            () -> huge.divide(huge),
            () -> huge.pow(2),
            huge::toString,
            () -> Powers.floorRoot(huge.numerator(), 3))) {
      assertThrows(LimitReached.class, () -> LongArithmetic.within(limits, operation));
    }
    assertEquals(Rational.ONE, huge.divide(huge));
  }

  @Test
  void rootsAreExactAroundPowers() {
    Random random = new Random(5);
    for (int trial = 0; trial < 2000; trial++) {
      int degree = 2 + random.nextInt(trial % 10 == 0 ? 200 : 6);
      BigInteger value =
          new BigInteger(1 + random.nextInt(120), random)
              .pow(degree)
              .add(BigInteger.valueOf(random.nextInt(3) - 1L))
              .abs();
      BigInteger root = Powers.floorRoot(value, degree);
      assertTrue(root.pow(degree).compareTo(value) <= 0, value + " " + degree);
      assertTrue(root.add(BigInteger.ONE).pow(degree).compareTo(value) > 0, value + " " + degree);
    }
  }
}
