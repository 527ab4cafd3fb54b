package dev.trestle.real.interval;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;
import org.apache.commons.math3.dfp.DfpMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IntervalTest {
  private static final DfpField FIELD = new DfpField(70);
  private static final double[] SPECIAL = {
    0,
    1,
    -1,
    0.5,
    2,
    Math.PI,
    Math.PI / 2,
    -Math.PI / 2,
    1e-300,
    1e300,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    -Double.MAX_VALUE
  };

  private final Random random = new Random(1);

  private double number() {
    return random.nextInt(3) == 0
        ? SPECIAL[random.nextInt(SPECIAL.length)]
        : random.nextGaussian() * Math.pow(10, random.nextInt(5) - 3);
  }

  private Interval around(double x) {
    return new Interval(x - reach(), x + reach());
  }

  private double reach() {
    return List.of(
            0.0, 0.0, Double.POSITIVE_INFINITY, random.nextDouble(), 10 * random.nextDouble())
        .get(random.nextInt(5));
  }

  private static void assertHolds(Interval range, Rational value) {
    assertFalse(range.isEmpty());
    assertTrue(
        range.low() == Double.NEGATIVE_INFINITY
            || Rounding.exactly(range.low()).compareTo(value) <= 0,
        () -> range + " " + value);
    assertTrue(
        range.high() == Double.POSITIVE_INFINITY
            || Rounding.exactly(range.high()).compareTo(value) >= 0,
        () -> range + " " + value);
  }

  @Test
  void arithmeticContainsTheExactResult() {
    for (int i = 0; i < 10_000; i++) {
      double a = number();
      double b = number();
      Rational x = Rounding.exactly(a);
      Rational y = Rounding.exactly(b);
      assertHolds(around(a).plus(around(b)), x.add(y));
      assertHolds(around(a).times(around(b)), x.multiply(y));
      assertHolds(Interval.enclosing(x.multiply(y)).factorsWithin(around(b), around(a)), x);
      assertHolds(new Power(Rational.of(3)).image(around(a)), x.pow(3));
      assertHolds(Power.SQUARE.preimage(Interval.enclosing(x.multiply(x)), around(a)), x);
      assertHolds(new Power(Rational.of(3)).preimage(Interval.enclosing(x.pow(3)), around(a)), x);
      if (b != 0) {
        assertHolds(around(a).divide(around(b)), x.divide(y));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Elementary.class)
  void aFunctionContainsItsHighPrecisionValue(Elementary function) {
    for (int i = 0; i < 250; i++) {
      double x = function == Elementary.ACOSH ? 1 + Math.abs(number()) : number();
      if (Math.abs(x) > 50
          || Math.abs(x) < 1e-9
          || !function.isDefinedAt(Rounding.exactly(x))
          || Math.abs(x) == 1) {
        continue;
      }
      Dfp at = FIELD.newDfp(new BigDecimal(x).toPlainString());
      Rational value = Rational.parse(precisely(function, at).toString());
      assertHolds(function.image(around(x)), value);
      assertTrue(function.preimage(Interval.enclosing(value), around(x)).contains(x));
      Dfp step = FIELD.newDfp("1e-30");
      double slope =
          precisely(function, at.add(step))
              .subtract(precisely(function, at))
              .divide(step)
              .toDouble();
      assertFalse(
          function
              .slope(around(x))
              .intersect(Interval.point(slope).widened(1e6).plus(new Interval(-1e-12, 1e-12)))
              .isEmpty());
    }
  }

  private static Dfp precisely(Elementary function, Dfp x) {
    return switch (function) {
      case EXP -> DfpMath.exp(x);
      case LN -> DfpMath.log(x);
      case SIN -> DfpMath.sin(x);
      case COS -> DfpMath.cos(x);
      case TAN -> DfpMath.tan(x);
      case ASIN -> DfpMath.asin(x);
      case ACOS -> DfpMath.acos(x);
      case ATAN -> DfpMath.atan(x);
      case SINH -> x.sinh();
      case COSH -> x.cosh();
      case TANH -> x.tanh();
      case ASINH -> x.asinh();
      case ACOSH -> x.acosh();
      case ATANH -> x.atanh();
    };
  }

  @Test
  void polesAndEdgesOfDomainsAreKept() {
    assertEquals(Interval.ALL, Elementary.TAN.image(new Interval(1.5, 1.6)));
    assertTrue(Elementary.LN.image(Interval.ZERO).isEmpty());
    assertEquals(Interval.atMost(0), Elementary.LN.image(new Interval(-1, 1)));
    assertEquals(Interval.ALL, Elementary.ATANH.image(Interval.ALL));
    assertTrue(Elementary.EXP.image(Interval.point(1000)).contains(Double.MAX_VALUE));
    assertTrue(Interval.ONE.divide(Interval.ZERO).isEmpty());
  }
}
