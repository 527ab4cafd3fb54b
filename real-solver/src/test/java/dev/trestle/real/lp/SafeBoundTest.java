package dev.trestle.real.lp;

import static dev.trestle.real.interval.Rounding.exactly;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Compares the bound with the same formula on fractions, of which the doubles are roundings. */
class SafeBoundTest {
  private static final int ROWS = 6;
  private static final int COLUMNS = 8;
  private static final int SIZE = COLUMNS + ROWS;

  private final Random random = new Random(2);

  private Rational number() {
    return Rational.of(random.nextInt(199) - 99, 1 + random.nextInt(99))
        .multiply(Rational.of(10).pow(random.nextInt(9) - 4));
  }

  private Rational[][] rows() {
    Rational[][] rows = new Rational[ROWS][SIZE];
    for (int i = 0; i < ROWS; i++) {
      Arrays.setAll(rows[i], j -> j < COLUMNS && random.nextBoolean() ? number() : Rational.ZERO);
      rows[i][COLUMNS + i] = Rational.of(-1);
    }
    return rows;
  }

  private static Vertex vertex(Rational[][] rows) {
    SparseMatrix matrix = new SparseMatrix();
    for (Rational[] row : rows) {
      for (int j = 0; j < SIZE; j++) {
        if (row[j].signum() != 0) {
          matrix.add(j, row[j].doubleValue());
        }
      }
      matrix.endLine();
    }
    return new Vertex(matrix, SIZE);
  }

  @Test
  void theBoundIsBelowTheExactOneAndCloseToIt() {
    for (int trial = 0; trial < 600; trial++) {
      Rational[][] rows = rows();
      Vertex lp = vertex(rows);
      double[] multipliers = new double[ROWS];
      Arrays.setAll(multipliers, i -> number().doubleValue());
      SafeBound safe = new SafeBound(lp);
      Rational[] reduced = new Rational[SIZE];
      double[] costs = new double[SIZE];
      Rational exact = Rational.ZERO;
      double size = 0;
      for (int j = 0; j < SIZE; j++) {
        Rational combined = Rational.ZERO;
        double norm = 0;
        for (int i = 0; i < ROWS; i++) {
          Rational product = rows[i][j].multiply(exactly(multipliers[i]));
          combined = combined.add(product);
          norm += rows[i][j].abs().doubleValue();
        }
        // As in a basis, most reduced costs cancel, and rounding alone gives them a sign.
        Rational cost = j >= COLUMNS ? Rational.ZERO : random.nextInt(4) > 0 ? combined : number();
        costs[j] = cost.doubleValue();
        reduced[j] = cost.subtract(combined);
        safe.lower[j] = j >= COLUMNS && trial % 2 == 0 ? 0 : number().doubleValue();
        safe.upper[j] =
            safe.lower[j] + (j >= COLUMNS && trial % 2 == 0 ? 0 : number().abs().doubleValue());
        exact =
            exact.add(
                reduced[j].multiply(
                    exactly(reduced[j].signum() > 0 ? safe.lower[j] : safe.upper[j])));
        double largest = Arrays.stream(multipliers).map(Math::abs).max().orElseThrow();
        size +=
            (norm * largest + Math.abs(costs[j]))
                * (Math.abs(safe.lower[j]) + Math.abs(safe.upper[j]));
      }
      double bound = safe.compute(costs, multipliers, 1);
      assertTrue(exactly(bound).compareTo(exact) <= 0, "trial " + trial);
      assertEquals(exact.doubleValue(), bound, 1e-13 * size + 1e-300, "trial " + trial);
      for (int j = 0; j < SIZE; j++) {
        Rational miss = exactly(safe.reduced[j]).subtract(reduced[j]).abs();
        assertTrue(miss.compareTo(exactly(safe.error[j])) <= 0, "trial " + trial);
      }
    }
  }

  @Test
  void aReducedCostThatMayPointToAMissingBoundGivesNoBound() {
    SparseMatrix row = new SparseMatrix();
    row.add(0, 0.1);
    row.add(1, -1);
    row.endLine();
    Vertex lp = new Vertex(row, 2);

    SafeBound safe = new SafeBound(lp);
    safe.upper[0] = Double.POSITIVE_INFINITY;
    safe.lower[1] = 5;
    safe.upper[1] = 6;
    assertEquals(
        Double.NEGATIVE_INFINITY, safe.compute(new double[] {0.1, 0}, new double[] {1}, 1));
    assertEquals(5, safe.compute(new double[] {0.2, 0}, new double[] {1}, 1), 1e-12);
  }
}
