package dev.trestle.kernel;

import dev.trestle.number.Rational;
import java.math.BigInteger;

/**
 * An exact running sum of products. It puts off reducing long fractions to lowest terms, which is
 * most of their cost.
 */
public final class Total {
  private static final int SHORT_BITS = 256;

  private Rational shortPart;
  private BigInteger numerator = BigInteger.ZERO;
  private BigInteger denominator = BigInteger.ONE;

  public Total(Rational start) {
    shortPart = start;
  }

  public void add(Rational factor, Rational value) {
    if (value.isLong() || value.denominator().bitLength() < SHORT_BITS) {
      shortPart = shortPart.add(factor.multiply(value));
      return;
    }
    // The values of one solution share most of their denominators, so this divisor is found soon.
    Rational ratio = Rational.of(denominator, factor.denominator().multiply(value.denominator()));
    numerator =
        numerator
            .multiply(ratio.denominator())
            .add(factor.numerator().multiply(value.numerator()).multiply(ratio.numerator()));
    denominator = denominator.multiply(ratio.denominator());
  }

  public Rational value() {
    return numerator.signum() == 0 ? shortPart : shortPart.add(Rational.of(numerator, denominator));
  }
}
