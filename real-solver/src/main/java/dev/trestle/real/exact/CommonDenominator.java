package dev.trestle.real.exact;

import dev.trestle.kernel.Limits;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * The unknowns of a system that have been found so far, over one denominator that grows as needed.
 * The others count as zero.
 */
final class CommonDenominator {
  /** An entry is brought to the present denominator only when it is used. */
  private final FractionVector values;

  private BigInteger denominator;

  /** The factor of the right sides, times the denominator. */
  private BigInteger scale;

  CommonDenominator(int size, BigInteger factor, BigInteger first) {
    values = new FractionVector(size);
    denominator = first;
    scale = factor.multiply(first);
  }

  private BigInteger numerator(int j) {
    if (values.numerators[j].signum() != 0 && !values.denominators[j].equals(denominator)) {
      BigInteger growth = denominator.divide(values.denominators[j]);
      values.set(j, values.numerators[j].multiply(growth), denominator);
    }
    return values.numerators[j];
  }

  /** Finds an unknown from its digits. Returns false if they are too few. */
  boolean read(int j, PadicVector digits, Limits limits) {
    BigInteger modulus = digits.modulus();
    BigInteger[] fraction =
        Reconstruction.fractionOf(
            digits.residue(j).multiply(denominator).mod(modulus), modulus, limits);
    if (fraction == null) {
      return false;
    }
    if (!fraction[1].equals(BigInteger.ONE)) {
      denominator = denominator.multiply(fraction[1]);
      scale = scale.multiply(fraction[1]);
    }
    values.set(j, fraction[0], denominator);
    return true;
  }

  /**
   * Finds the last unknown of an equation, whose right side is given without its factor. Returns
   * false if that needs a longer denominator.
   */
  boolean substitute(int j, IntegerLine equation, BigInteger side) {
    BigInteger rest = side.multiply(scale);
    BigInteger pivot = BigInteger.ONE;
    for (int k = 0; k < equation.index.length; k++) {
      if (equation.index[k] == j) {
        pivot = equation.value[k];
      } else {
        rest = rest.subtract(equation.value[k].multiply(numerator(equation.index[k])));
      }
    }
    BigInteger[] parts = rest.divideAndRemainder(pivot);
    values.set(j, parts[0], denominator);
    return parts[1].signum() == 0;
  }

  FractionVector vector() {
    BigInteger[] numerators = new BigInteger[values.numerators.length];
    Arrays.setAll(numerators, this::numerator);
    return new FractionVector(numerators, denominator);
  }
}
