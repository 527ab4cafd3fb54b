package dev.trestle.real.exact;

import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Total;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * A vector of fractions with positive denominators. They are not in lowest terms, so that many can
 * share a long denominator.
 */
public final class FractionVector {
  final BigInteger[] numerators;
  final BigInteger[] denominators;

  /** All zero. */
  FractionVector(int size) {
    this(new BigInteger[size], BigInteger.ONE);
    Arrays.fill(numerators, BigInteger.ZERO);
  }

  FractionVector(BigInteger[] numerators, BigInteger denominator) {
    this.numerators = numerators;
    denominators = new BigInteger[numerators.length];
    Arrays.fill(denominators, denominator);
  }

  /** The values over one denominator. */
  public static FractionVector of(Rational[] values) {
    FractionVector vector = new FractionVector(values.length);
    for (int j = 0; j < values.length; j++) {
      if (values[j].signum() != 0) {
        vector.set(j, values[j].numerator(), values[j].denominator());
      }
    }
    return vector.overOneDenominator();
  }

  FractionVector overOneDenominator() {
    BigInteger common = BigInteger.ONE;
    BigInteger last = common;
    for (BigInteger denominator : denominators) {
      if (!denominator.equals(last) && !denominator.equals(BigInteger.ONE)) {
        common = common.multiply(Rational.of(common, denominator).denominator());
        last = denominator;
      }
    }
    BigInteger[] scaled = numerators.clone();
    for (int j = 0; j < scaled.length; j++) {
      if (scaled[j].signum() != 0 && !denominators[j].equals(common)) {
        scaled[j] = scaled[j].multiply(common.divide(denominators[j]));
      }
    }
    return new FractionVector(scaled, common);
  }

  void set(int j, BigInteger numerator, BigInteger denominator) {
    numerators[j] = numerator;
    denominators[j] = denominator;
  }

  /** Sets an entry to a sum, or to its negation. */
  void set(int j, Total sum, boolean isNegated) {
    set(j, isNegated ? sum.numerator().negate() : sum.numerator(), sum.denominator());
  }

  /** An entry times its denominator. */
  public BigInteger numerator(int j) {
    return numerators[j];
  }

  public Rational get(int j) {
    return Rational.of(numerators[j], denominators[j]);
  }

  /** The product with a line. */
  Total dot(IntegerLine line) {
    Total sum = new Total(Rational.ZERO);
    for (int k = 0; k < line.index.length; k++) {
      int j = line.index[k];
      if (numerators[j].signum() != 0) {
        sum.addQuotient(line.value[k].multiply(numerators[j]), denominators[j]);
      }
    }
    return sum;
  }

  /** The product with a vector that is over one denominator. */
  Rational dot(FractionVector other) {
    int[] all = new int[numerators.length];
    Arrays.setAll(all, j -> j);
    Rational sum = dot(new IntegerLine(all, other.numerators)).value();
    return all.length == 0 ? sum : sum.divide(Rational.of(other.denominators[0]));
  }

  /** Roughly how far a value is above an entry. The sign is exact. */
  double distanceTo(int j, Rational value) {
    if (value.signum() == 0 && numerators[j].signum() == 0) {
      return 0;
    }
    BigInteger top =
        value
            .numerator()
            .multiply(denominators[j])
            .subtract(numerators[j].multiply(value.denominator()));
    if (top.signum() == 0) {
      return 0;
    }
    double bits =
        Powers.log2(top.abs()) - Powers.log2(denominators[j]) - Powers.log2(value.denominator());
    return top.signum() * Math.pow(2, Math.max(-900, Math.min(900, bits)));
  }
}
