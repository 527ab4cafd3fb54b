package dev.trestle.real.convex;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Proves that a symmetric matrix is positive semidefinite (PSD), which makes its quadratic form
 * convex.
 */
public final class Semidefinite {
  /** The spacing of doubles at 1. */
  private static final double ROUNDOFF = 0x1p-52;

  /** Past this or below its inverse, scaling to a unit diagonal could overflow or underflow. */
  private static final double MAX_DIAGONAL = 1e100;

  /** The largest block for which a dense matrix is made. */
  private static final int MAX_DENSE = 2000;

  /** The exact elimination of a block gives up after this many products of words. */
  private static final double MAX_WORK = 2e9;

  private Semidefinite() {}

  /**
   * For the sparse rows that are not zero, each times a factor. False if it is not, or is too large
   * to tell.
   */
  public static <V extends Indexed> boolean holds(
      Map<Integer, LinearForm<V>> rows, Rational factor, Limits limits) {
    Set<Integer> seen = new HashSet<>();
    for (int first : rows.keySet()) {
      List<Integer> block = new ArrayList<>(seen.add(first) ? List.of(first) : List.of());
      Map<Integer, Map<Integer, Rational>> matrix = new LinkedHashMap<>();
      for (int k = 0; k < block.size(); k++) {
        Map<Integer, Rational> row = new HashMap<>();
        for (LinearForm.Addend<V> entry : requireNonNull(rows.get(block.get(k))).addends()) {
          row.put(entry.variable().index(), entry.coefficient().multiply(factor));
          if (seen.add(entry.variable().index())) {
            block.add(entry.variable().index());
          }
        }
        if (row.getOrDefault(block.get(k), Rational.ZERO).signum() <= 0) {
          return false;
        }
        matrix.put(block.get(k), row);
      }
      if (!isDominant(matrix)
          && !(block.size() <= MAX_DENSE && isDefinite(enclose(matrix, block), limits))
          && !eliminates(matrix, limits)) {
        return false;
      }
    }
    return true;
  }

  /** Gershgorin's circles. */
  private static boolean isDominant(Map<Integer, Map<Integer, Rational>> matrix) {
    for (Map.Entry<Integer, Map<Integer, Rational>> row : matrix.entrySet()) {
      Rational sum =
          row.getValue().values().stream().map(Rational::abs).reduce(Rational.ZERO, Rational::add);
      if (sum.compareTo(requireNonNull(row.getValue().get(row.getKey())).multiply(Rational.of(2)))
          > 0) {
        return false;
      }
    }
    return true;
  }

  private static Interval[][] enclose(
      Map<Integer, Map<Integer, Rational>> matrix, List<Integer> block) {
    return matrix.values().stream()
        .map(
            row ->
                block.stream()
                    .map(j -> row.containsKey(j) ? Interval.enclosing(row.get(j)) : Interval.ZERO)
                    .toArray(Interval[]::new))
        .toArray(Interval[][]::new);
  }

  /**
   * Whether every symmetric matrix within the intervals is positive definite.
   *
   * <p>It is scaled by powers of two, so that its diagonal is below 4. Each diagonal entry then
   * pays for the radii of its row, which makes the rest diagonally dominant. If Cholesky's method
   * runs through in floating point, it has factored a matrix within {@code (n + 1) u trace} of the
   * given one in norm (Rump, 2006), and the diagonal pays for twice that too.
   */
  public static boolean isDefinite(Interval[][] matrix, Limits limits) {
    int size = matrix.length;
    double[] scales = new double[size];
    for (int i = 0; i < size; i++) {
      if (!(matrix[i][i].low() > 1 / MAX_DIAGONAL && matrix[i][i].low() < MAX_DIAGONAL)) {
        return false;
      }
      scales[i] = Math.scalb(1.0, -Math.getExponent(Math.sqrt(matrix[i][i].low())));
    }
    double[][] factor = new double[size][];
    for (int i = 0; i < size; i++) {
      limits.check();
      double[] row = new double[i + 1];
      factor[i] = row;
      double margin = 4 * (size + 2.0) * size * ROUNDOFF;
      for (int j = 0; j < size; j++) {
        Interval entry = matrix[Math.max(i, j)][Math.min(i, j)];
        margin +=
            i == j
                ? 0
                : (entry.width() * 0.5001 + Math.ulp(entry.magnitude())) * scales[i] * scales[j];
      }
      for (int j = 0; j <= i; j++) {
        double sum =
            (i == j ? matrix[i][i].low() : matrix[i][j].middle()) * scales[i] * scales[j]
                - (i == j ? margin : 0);
        for (int k = 0; k < j; k++) {
          sum -= row[k] * factor[j][k];
        }
        row[j] = i == j ? Math.sqrt(sum) : sum / factor[j][j];
      }
      if (!(row[i] > 0)) {
        return false;
      }
    }
    return true;
  }

  /** Symmetric elimination meets no negative pivot, and a zero one only in a zero row. */
  private static boolean eliminates(Map<Integer, Map<Integer, Rational>> matrix, Limits limits) {
    double work = 0;
    while (!matrix.isEmpty()) {
      int shortest =
          Collections.min(matrix.entrySet(), Comparator.comparingInt(row -> row.getValue().size()))
              .getKey();
      Map<Integer, Rational> row = requireNonNull(matrix.remove(shortest));
      Rational pivot = Objects.requireNonNullElse(row.remove(shortest), Rational.ZERO);
      work += Math.pow(row.size() * (2.0 + Powers.bits(pivot) / (double) Integer.SIZE), 2);
      if (pivot.signum() < 0 || (pivot.signum() == 0 && !row.isEmpty()) || work > MAX_WORK) {
        return false;
      }
      for (Map.Entry<Integer, Rational> entry : row.entrySet()) {
        limits.check();
        Map<Integer, Rational> other = requireNonNull(matrix.get(entry.getKey()));
        Rational factor = entry.getValue().divide(pivot).negate();
        other.remove(shortest);
        row.forEach((j, value) -> other.merge(j, value.multiply(factor), Rational::add));
        other.values().removeIf(value -> value.signum() == 0);
        if (other.getOrDefault(entry.getKey(), Rational.ZERO).signum() < 0) {
          return false;
        }
      }
    }
    return true;
  }
}
