package dev.trestle.search.quadratic;

import dev.trestle.kernel.Limits;
import dev.trestle.real.convex.Semidefinite;
import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the diagonal that makes a function of 0/1 variables convex with the highest least value. It
 * is the dual of Shor's semidefinite relaxation, which the mixing method solves (Wang, Chang and
 * Kolter, 2017): each variable is a unit vector, and in turn takes its best direction.
 */
final class DiagonalShift {
  private static final int SWEEPS = 100;

  /** What is first added to the diagonal for its errors, as a part of its mean. It then doubles. */
  private static final double FIRST_MARGIN = 1e-4;

  private static final int MAX_TRIES = 16;

  /** For variables that are 1 or -1, with one more that stands for the constant. */
  private final double[][] matrix;

  private final double[][] vectors;
  private final double[] diagonal;
  private final LongConsumer work;
  private int sweeps;

  /** For {@code linear x + x' products x}, whose matrix is symmetric with a zero diagonal. */
  DiagonalShift(double[][] products, double[] linear, LongConsumer work) {
    this.work = work;
    int size = linear.length;
    matrix = new double[size + 1][size + 1];
    for (int j = 0; j < size; j++) {
      System.arraycopy(products[j], 0, matrix[j], 0, size);
      matrix[j][size] = linear[j] + Arrays.stream(products[j]).sum();
      matrix[size][j] = matrix[j][size];
    }
    SplittableRandom random = new SplittableRandom(1);
    int rank = 2 + (int) Math.sqrt(size);
    vectors = new double[size + 1][];
    Arrays.setAll(vectors, unused -> random.doubles(rank, -1, 1).toArray());
    diagonal = new double[size + 1];
  }

  /** Makes one sweep, and returns whether more are due. */
  boolean improve() {
    for (int j = 0; j < matrix.length; j++) {
      double[] pull = new double[vectors[j].length];
      int terms = 0;
      for (int k = 0; k < matrix.length; k++) {
        double weight = matrix[j][k];
        for (int d = 0; weight != 0 && d < pull.length; d++) {
          pull[d] += weight * vectors[k][d];
          terms++;
        }
      }
      diagonal[j] = Math.sqrt(ConvexBound.dot(pull, pull));
      for (int d = 0; diagonal[j] > 0 && d < pull.length; d++) {
        vectors[j][d] = -pull[d] / diagonal[j];
      }
      work.accept(terms + 2L * matrix.length);
    }
    return ++sweeps < SWEEPS;
  }

  /**
   * A diagonal near the one found, with which the products are proved definite. Null if none is.
   */
  double @Nullable [] provedDiagonal() {
    int size = matrix.length - 1;
    double margin = FIRST_MARGIN * Arrays.stream(diagonal).limit(size).average().orElse(0);
    Interval[][] shifted = new Interval[size][];
    Arrays.setAll(
        shifted,
        j -> Arrays.stream(matrix[j], 0, size).mapToObj(Interval::point).toArray(Interval[]::new));
    for (int attempt = 0; attempt < MAX_TRIES; attempt++, margin *= 2) {
      for (int j = 0; j < size; j++) {
        shifted[j][j] = Interval.point(diagonal[j] + margin);
      }
      work.accept((long) size * size * (size / 6 + 10));
      if (Semidefinite.isDefinite(shifted, Limits.none())) {
        return IntStream.range(0, size).mapToDouble(j -> shifted[j][j].low()).toArray();
      }
    }
    return null;
  }
}
