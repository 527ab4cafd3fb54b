package dev.trestle.real.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The matrices and the solutions are small whole numbers, so the right sides are exact. */
class FactorsTest {
  private final Random random = new Random(1);

  /** Sparse columns, some of them sums of earlier ones, and then the slacks. */
  private int[][] columns(int size) {
    int[][] columns = new int[3 * size][size];
    for (int j = 0; j < 2 * size; j++) {
      int[] column = columns[j];
      if (j > 1 && random.nextInt(6) == 0) {
        int[] first = columns[random.nextInt(j)];
        int[] second = columns[random.nextInt(j)];
        Arrays.setAll(column, i -> first[i] + second[i]);
      } else {
        random.ints(1 + random.nextInt(6), 0, size).forEach(i -> column[i] = random.nextInt(9) - 4);
      }
    }
    IntStream.range(0, size).forEach(i -> columns[2 * size + i][i] = -1);
    return columns;
  }

  private static SparseMatrix sparse(int[][] columns) {
    SparseMatrix matrix = new SparseMatrix();
    for (int[] column : columns) {
      IntStream.range(0, column.length)
          .filter(i -> column[i] != 0)
          .forEach(i -> matrix.add(i, column[i]));
      matrix.endLine();
    }
    return matrix;
  }

  /** By Gaussian elimination on fractions. */
  private static int rank(int[][] columns, int[] chosen) {
    List<Rational[]> independent = new ArrayList<>();
    for (int j : chosen) {
      Rational[] rest = Arrays.stream(columns[j]).mapToObj(Rational::of).toArray(Rational[]::new);
      for (Rational[] earlier : independent) {
        Rational factor = rest[leading(earlier)].divide(earlier[leading(earlier)]);
        Arrays.setAll(rest, i -> rest[i].subtract(factor.multiply(earlier[i])));
      }
      if (leading(rest) >= 0) {
        independent.add(rest);
      }
    }
    return independent.size();
  }

  private static int leading(Rational[] vector) {
    return IntStream.range(0, vector.length)
        .filter(i -> vector[i].signum() != 0)
        .findFirst()
        .orElse(-1);
  }

  private void assertSolves(Basis basis, int[][] columns) {
    int size = basis.columns.length;
    int[] planted = random.ints(size, -9, 10).toArray();
    double[] direct = new double[size];
    double[] transposed = new double[size];
    for (int slot = 0; slot < size; slot++) {
      for (int i = 0; i < size; i++) {
        direct[i] += columns[basis.columns[slot]][i] * planted[slot];
        transposed[slot] += columns[basis.columns[slot]][i] * planted[i];
      }
    }
    basis.solve(direct);
    basis.solveTransposed(transposed);
    for (int i = 0; i < size; i++) {
      assertEquals(planted[i], direct[i], 1e-6);
      assertEquals(planted[i], transposed[i], 1e-6);
    }
  }

  @Test
  void slacksReplaceJustTheDependentColumns() {
    int repaired = 0;
    for (int trial = 0; trial < 150; trial++) {
      int size = 1 + random.nextInt(30);
      int[][] columns = columns(size);
      List<Integer> all = new ArrayList<>(IntStream.range(0, 2 * size).boxed().toList());
      Collections.shuffle(all, random);
      Basis basis = new Basis(sparse(columns), size);
      Arrays.setAll(basis.columns, all::get);
      int rank = rank(columns, basis.columns);
      basis.refactor();
      assertEquals(size, rank(columns, basis.columns));
      assertEquals(rank, Arrays.stream(basis.columns).filter(j -> j < 2 * size).count());
      assertSolves(basis, columns);
      repaired += rank < size ? 1 : 0;
    }
    assertTrue(repaired > 30 && repaired < 145, repaired + " repaired");
  }

  @Test
  void solutionsStayRightThroughUpdatesAndRefactoring() {
    int size = 50;
    int[][] columns = columns(size);
    SparseMatrix matrix = sparse(columns);
    Basis basis = new Basis(matrix, size);
    int refactored = 0;
    for (int step = 0; step < 600; step++) {
      int entering = random.nextInt(columns.length);
      double[] solved = new double[size];
      matrix.addTo(solved, entering, 1);
      basis.solve(solved);
      int position = 0;
      for (int i = 0; i < size; i++) {
        position = Math.abs(solved[i]) > Math.abs(solved[position]) ? i : position;
      }
      if (basis.positions[entering] < 0 && Math.abs(solved[position]) > 0.1) {
        refactored += basis.replace(position, entering, solved) ? 0 : 1;
        assertSolves(basis, columns);
      }
    }
    assertTrue(refactored > 2, refactored + " refactored");
  }
}
