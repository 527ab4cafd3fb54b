package dev.trestle.real.cholesky;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparseLdlTest {
  /** Diagonally dominant, so that its inertia is that of its diagonal. Line 0 may be full. */
  private static double[][] matrix(Random random, int size) {
    double density = Math.pow(random.nextDouble(), 3);
    boolean hasFullLine = random.nextBoolean();
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        if (random.nextDouble() < density || (hasFullLine && j == 0)) {
          matrix[i][j] = random.nextDouble() - 0.5;
          matrix[j][i] = matrix[i][j];
        }
      }
    }
    for (int i = 0; i < size; i++) {
      double sum = 1 + Arrays.stream(matrix[i]).map(Math::abs).sum();
      matrix[i][i] = random.nextInt(3) == 0 ? -sum : sum;
    }
    return matrix;
  }

  private static int[] neighbours(double[] line, int own) {
    return IntStream.range(0, line.length).filter(j -> j != own && line[j] != 0).toArray();
  }

  @Test
  void solvesRandomSystemsAndCountsTheirPositivePivots() {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      int size = seed < 10 ? seed : random.nextInt(200);
      double[][] matrix = matrix(random, size);
      int[][] pattern = new int[size][];
      Arrays.setAll(pattern, i -> neighbours(matrix[i], i));
      SparseLdl ldl = new SparseLdl(new Supernodes(pattern, Limits.none()), Limits.none());
      double[] solution = random.doubles(size).toArray();
      double[] side = new double[size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          side[i] += matrix[i][j] * solution[j];
          if (j <= i && matrix[i][j] != 0) {
            ldl.add(ldl.position(i, j), matrix[i][j]);
          }
        }
      }
      assertEquals(
          IntStream.range(0, size).filter(i -> matrix[i][i] > 0).count(),
          ldl.factor(new double[size], false));
      ldl.solve(side);
      assertArrayEquals(solution, side, 1e-10, "seed " + seed);
    }
  }

  private static int[][] grid(int side) {
    int[][] pattern = new int[side * side][];
    Arrays.setAll(
        pattern,
        i ->
            IntStream.of(i - side, i - 1, i + 1, i + side)
                .filter(j -> j >= 0 && j < side * side)
                .filter(j -> j / side == i / side || j % side == i % side)
                .toArray());
    return pattern;
  }

  @Test
  void theFactorOfAGridIsFarSmallerThanItsBand() {
    long entries = new Supernodes(grid(150), Limits.none()).entries();
    assertTrue(entries < 150 * 150 * 150 / 4, entries + " entries");
  }

  @Test
  void theAnalysisStopsAtALimit() {
    Limits limits = Limits.none();
    limits.cancel();
    assertThrows(LimitReached.class, () -> new Supernodes(grid(30), limits));
  }
}
