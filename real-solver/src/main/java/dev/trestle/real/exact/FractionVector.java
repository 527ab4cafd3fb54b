package dev.trestle.real.exact;

import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import java.math.BigInteger;

/** A vector of fractions over one positive denominator. They are not in lowest terms. */
public final class FractionVector {
  final BigInteger[] numerators;
  final BigInteger denominator;

  FractionVector(BigInteger[] numerators, BigInteger denominator) {
    this.numerators = numerators;
    this.denominator = denominator;
  }

  public static FractionVector of(Rational[] values) {
    BigInteger common = BigInteger.ONE;
    for (Rational value : values) {
      if (!value.isInteger()) {
        common = common.multiply(Rational.of(common, value.denominator()).denominator());
      }
    }
    BigInteger[] numerators = new BigInteger[values.length];
    for (int j = 0; j < values.length; j++) {
      numerators[j] =
          values[j].signum() == 0
              ? BigInteger.ZERO
              : values[j].numerator().multiply(common.divide(values[j].denominator()));
    }
    return new FractionVector(numerators, common);
  }

  public Rational get(int j) {
    return Rational.of(numerators[j], denominator);
  }

  /** An entry times the common denominator. */
  public BigInteger numerator(int j) {
    return numerators[j];
  }

  Rational dot(FractionVector other) {
    BigInteger sum = BigInteger.ZERO;
    for (int j = 0; j < numerators.length; j++) {
      sum = sum.add(numerators[j].multiply(other.numerators[j]));
    }
    return Rational.of(sum, denominator.multiply(other.denominator));
  }

  /** Roughly how far a value is above an entry. The sign is exact. */
  double distanceTo(int j, Rational value) {
    BigInteger top =
        value
            .numerator()
            .multiply(denominator)
            .subtract(numerators[j].multiply(value.denominator()));
    if (top.signum() == 0) {
      return 0;
    }
    double bits =
        Powers.log2(top.abs()) - Powers.log2(denominator) - Powers.log2(value.denominator());
    return top.signum() * Math.pow(2, Math.max(-900, Math.min(900, bits)));
  }
}
