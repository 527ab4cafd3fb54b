package dev.trestle.real.convex;

import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a quadratic form that seems semidefinite as squares of linear forms, but for a remainder
 * that is bounded. Tangents of the squares close in on it in far fewer rounds than its own (Hijazi,
 * Bonami and Ouorou, 2014). As much as can be goes to squares of single variables, which
 * perspective cuts can strengthen (Frangioni and Gentile, 2007).
 *
 * @param sign 1 for a convex form and -1 for a concave one; the squares are all of that sign
 * @param factors the weights of the variables in each square
 * @param errors the remainder is in size at most the sum of these times the squares of the
 *     variables
 */
public record SumOfSquares(int sign, List<List<Rational>> factors, List<Double> errors) {
  /** The bits that a weight keeps. */
  private static final int BITS = 26;

  /** Eigenvalues of a matrix with a unit diagonal are taken for zero up to here. */
  private static final double ZERO = 1e-9;

  /** For the form {@code x' M x} of a symmetric matrix. Null if it seems indefinite. */
  public static @Nullable SumOfSquares of(Rational[][] matrix) {
    int size = matrix.length;
    int sign = matrix[0][0].signum();
    double[] roots = new double[size];
    Arrays.setAll(roots, i -> Math.sqrt(sign * matrix[i][i].doubleValue()));
    double[][] scaled = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        scaled[i][j] = sign * matrix[i][j].doubleValue() / (roots[i] * roots[j]);
        if (!(Math.abs(scaled[i][j]) < 1 + ZERO)) {
          return null;
        }
      }
    }
    double[] eigenvalues = new double[size];
    double[][] vectors = OjAlgo.eigenvectors(scaled, eigenvalues);
    double least = Arrays.stream(eigenvalues).min().orElseThrow();
    if (!(least > -ZERO)) {
      return null;
    }
    double shift = least > ZERO ? least : 0;
    List<double[]> factors = new ArrayList<>();
    for (int k = 0; k < size; k++) {
      double[] unit = new double[size];
      unit[k] = 1;
      addFactor(unit, shift, roots, factors);
      addFactor(vectors[k], eigenvalues[k] - shift, roots, factors);
    }
    return new SumOfSquares(
        sign,
        factors.stream()
            .map(row -> Arrays.stream(row).mapToObj(Rounding::exactly).toList())
            .toList(),
        IntStream.range(0, size).mapToObj(i -> error(matrix[i], i, sign, factors)).toList());
  }

  private static void addFactor(
      double[] vector, double weight, double[] roots, List<double[]> factors) {
    if (weight > ZERO) {
      double[] factor = new double[vector.length];
      for (int i = 0; i < factor.length; i++) {
        double unit = Math.scalb(1.0, Math.getExponent(roots[i]) - BITS);
        factor[i] = Math.rint(Math.sqrt(weight) * vector[i] * roots[i] / unit) * unit;
      }
      factors.add(factor);
    }
  }

  /** Since {@code 2 |x y| <= x^2 + y^2}, each square answers for one row of the remainder. */
  private static double error(Rational[] row, int i, int sign, List<double[]> factors) {
    Interval total = Interval.ZERO;
    for (int j = 0; j < row.length; j++) {
      Interval rest = Interval.enclosing(row[j]).times(sign);
      for (double[] factor : factors) {
        rest = factor[i] == 0 ? rest : rest.minus(Interval.point(factor[i]).times(factor[j]));
      }
      total = total.plus(rest.abs());
    }
    return total.high();
  }
}
