package dev.trestle.real.polynomial;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import java.math.BigInteger;

/** A quotient of polynomials without a common root. */
public record RationalFunction(Polynomial numerator, Polynomial denominator) {
  public static final RationalFunction X =
      new RationalFunction(Polynomial.of(BigInteger.ZERO, BigInteger.ONE), Polynomial.ONE);

  public static RationalFunction of(Rational value) {
    return new RationalFunction(
        Polynomial.of(value.numerator()), Polynomial.of(value.denominator()));
  }

  private static RationalFunction reduced(Polynomial above, Polynomial below, Limits limits) {
    Polynomial common =
        (below.degree() > 0 ? above.gcd(below, limits) : Polynomial.ONE)
            .times(above.content().gcd(below.content()));
    return new RationalFunction(above.divide(common), below.divide(common));
  }

  public RationalFunction plus(RationalFunction other, Limits limits) {
    return reduced(
        numerator.times(other.denominator).plus(other.numerator.times(denominator)),
        denominator.times(other.denominator),
        limits);
  }

  public RationalFunction times(RationalFunction other, Limits limits) {
    return reduced(numerator.times(other.numerator), denominator.times(other.denominator), limits);
  }

  /** For a function that is not zero. */
  public RationalFunction inverse() {
    return new RationalFunction(denominator, numerator);
  }

  /** The numerator of the function less a value, over a positive multiple of its denominator. */
  public Polynomial excessOver(Rational value) {
    return numerator.times(value.denominator()).plus(denominator.times(value.numerator().negate()));
  }

  /** A polynomial that has the sign of the derivative, away from the poles. */
  public Polynomial slope() {
    return numerator
        .derivative()
        .times(denominator)
        .plus(numerator.times(denominator.derivative()).negate());
  }

  public int degree() {
    return Math.max(numerator.degree(), denominator.degree());
  }
}
