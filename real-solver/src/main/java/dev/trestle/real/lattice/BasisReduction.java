package dev.trestle.real.lattice;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;

/**
 * The reduction of Lenstra, Lenstra and Lovász, in whole numbers (de Weger, 1987). It keeps only
 * the Gram-Schmidt coefficients of the basis, and the coordinates of a point in that basis.
 */
final class BasisReduction {
  /** The Gram determinant of the first so many vectors. */
  private final BigInteger[] determinants;

  /** At [k][j], the coefficient of vector k along j, times the determinant up to and with j. */
  private final BigInteger[][] coefficients;

  private final List<LinearForm<RealVariable>> coordinates;
  private final int first;
  private final LatticeBudget budget;

  /**
   * Takes linearly independent vectors.
   *
   * @param coordinates those of the last vectors, which span the lattice. The vectors before them
   *     have real multiples, so the lattice is projected along those.
   */
  BasisReduction(
      BigInteger[][] vectors, List<LinearForm<RealVariable>> coordinates, LatticeBudget budget) {
    this.coordinates = coordinates;
    this.budget = budget;
    first = vectors.length - coordinates.size();
    determinants = new BigInteger[vectors.length + 1];
    determinants[0] = BigInteger.ONE;
    coefficients = new BigInteger[vectors.length][vectors.length];
    for (int k = 0; k < vectors.length; k++) {
      for (int j = 0; j <= k; j++) {
        BigInteger value = product(vectors[k], vectors[j]);
        for (int i = 0; i < j; i++) {
          value =
              determinants[i + 1]
                  .multiply(value)
                  .subtract(coefficients[k][i].multiply(coefficients[j][i]))
                  .divide(determinants[i]);
        }
        coefficients[k][j] = value;
        charge(j, value);
      }
      determinants[k + 1] = coefficients[k][k];
      assert determinants[k + 1].signum() > 0 : "the vectors are not independent";
    }
  }

  private static BigInteger product(BigInteger[] left, BigInteger[] right) {
    BigInteger sum = BigInteger.ZERO;
    for (int i = 0; i < left.length; i++) {
      sum = sum.add(left[i].multiply(right[i]));
    }
    return sum;
  }

  private void charge(int operations, BigInteger typical) {
    long length = 1L + typical.bitLength() / 512;
    budget.spend((1L + operations) * length * length);
  }

  /**
   * Returns the last coordinate of a reduced basis. The planes on which it is whole lie about as
   * far apart as any that cover the lattice.
   */
  LinearForm<RealVariable> lastCoordinate() {
    for (int k = first + 1; k < coefficients.length; ) {
      charge(coefficients.length, determinants[k]);
      shorten(k, k - 1);
      BigInteger swapped =
          determinants[k - 1]
              .multiply(determinants[k + 1])
              .add(coefficients[k][k - 1].pow(2))
              .divide(determinants[k]);
      // Lovász's condition: a swap must cut the determinant by a quarter.
      if (swapped.shiftLeft(2).compareTo(determinants[k].multiply(BigInteger.valueOf(3))) < 0) {
        swap(k, swapped);
        k = Math.max(first + 1, k - 1);
      } else {
        for (int j = k - 2; j >= first; j--) {
          shorten(k, j);
        }
        k++;
      }
    }
    return coordinates.get(coordinates.size() - 1);
  }

  /** Subtracts the nearest whole multiple of vector j from vector k. */
  private void shorten(int k, int j) {
    BigInteger unit = determinants[j + 1];
    BigInteger half = unit.shiftRight(1);
    BigInteger along = coefficients[k][j];
    BigInteger times = (along.signum() < 0 ? along.subtract(half) : along.add(half)).divide(unit);
    if (times.signum() == 0) {
      return;
    }
    coefficients[k][j] = along.subtract(times.multiply(unit));
    for (int i = first; i < j; i++) {
      coefficients[k][i] = coefficients[k][i].subtract(times.multiply(coefficients[j][i]));
    }
    coordinates.set(
        j - first, coordinates.get(j - first).plus(coordinates.get(k - first), Rational.of(times)));
  }

  /** Exchanges vector k with the one before it, which gives a new determinant. */
  private void swap(int k, BigInteger determinant) {
    Collections.swap(coordinates, k - first, k - first - 1);
    for (int j = first; j < k - 1; j++) {
      BigInteger kept = coefficients[k][j];
      coefficients[k][j] = coefficients[k - 1][j];
      coefficients[k - 1][j] = kept;
    }
    BigInteger along = coefficients[k][k - 1];
    for (int i = k + 1; i < coefficients.length; i++) {
      BigInteger[] row = coefficients[i];
      BigInteger old = row[k];
      row[k] =
          determinants[k + 1]
              .multiply(row[k - 1])
              .subtract(along.multiply(old))
              .divide(determinants[k]);
      row[k - 1] =
          determinant.multiply(old).add(along.multiply(row[k])).divide(determinants[k + 1]);
    }
    determinants[k] = determinant;
  }
}
