package dev.trestle.real.lp;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Degenerate programmes whose optimum is planted by duality, with every kind of bound. */
class IterativeRunTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static final class Planted {
    final SparseMatrix rows = new SparseMatrix();
    final int width;
    final double[] lower;
    final double[] upper;
    final double[] costs;
    double optimum;

    /** Column 0 is in most rows, and some rows repeat the one before. */
    Planted(long seed, int width, int height) {
      Random random = new Random(seed);
      this.width = width;
      lower = new double[width + height];
      upper = new double[lower.length];
      costs = new double[lower.length];
      double[] point = random.ints(width, -5, 20).asDoubleStream().toArray();
      for (int j = 0; j < width; j++) {
        costs[j] = bound(j, point[j], random);
      }
      for (int i = 0; i < height; i++) {
        Random ofRow = new Random(seed * 100_003 + (i % 10 == 9 ? i - 1 : i));
        IntStream.concat(ofRow.ints(ofRow.nextInt(6), 0, width), IntStream.of(0).limit(i % 7))
            .distinct()
            .forEach(j -> rows.add(j, (1 + ofRow.nextInt(4)) * (ofRow.nextBoolean() ? 1 : -1)));
        rows.endLine();
        rows.addTo(costs, i, bound(width + i, rows.dot(i, point), random));
      }
      for (int j = 0; j < width; j++) {
        optimum += costs[j] * point[j];
      }
    }

    /** Sets bounds around a value, and returns a multiplier that they allow. */
    private double bound(int j, double value, Random random) {
      double[] gaps = {0, 0, 1, 7, INFINITY, INFINITY};
      lower[j] = value - gaps[random.nextInt(gaps.length)];
      upper[j] = value + gaps[1 + random.nextInt(gaps.length - 1)];
      return (lower[j] == value ? random.nextInt(4) : 0)
          - (upper[j] == value ? random.nextInt(4) : 0);
    }

    Vertex vertex() {
      SparseMatrix withSlacks = new SparseMatrix();
      for (int i = 0; i < rows.lines(); i++) {
        for (int k = rows.start(i); k < rows.start(i + 1); k++) {
          withSlacks.add(rows.index(k), rows.value(k));
        }
        withSlacks.add(width + i, -1);
        withSlacks.endLine();
      }
      Vertex vertex = new Vertex(withSlacks, lower.length);
      IntStream.range(0, lower.length).forEach(j -> vertex.setBounds(j, lower[j], upper[j]));
      return vertex;
    }

    IterativeRun run() {
      return new IterativeRun(vertex(), costs, new Engine(Limits.none()));
    }

    FloatSimplex simplex(Engine engine) {
      FloatSimplex simplex = new FloatSimplex(rows, width, engine);
      IntStream.range(0, lower.length).forEach(j -> simplex.setBounds(j, lower[j], upper[j]));
      simplex.setCosts(costs);
      return simplex;
    }
  }

  @Test
  void crossoverEndsAtAnOptimalBasis() {
    for (int seed = 0; seed < 300; seed++) {
      Planted planted = new Planted(seed, 1 + seed % 97, seed % 131);
      IterativeRun run = planted.run();
      assertTrue(run.advance(Long.MAX_VALUE));
      Vertex vertex = requireNonNull(run.result(), "seed " + seed);
      vertex.computeValues();
      vertex.computeReducedCosts();
      assertEquals(planted.optimum, vertex.objective, 1e-6, "seed " + seed);
      assertTrue(vertex.isFeasible(), "seed " + seed);
      assertFalse(IntStream.range(0, vertex.x.length).anyMatch(vertex::canImprove), "seed " + seed);
    }
  }

  @Test
  void slicesChangeNothing() {
    Planted planted = new Planted(1, 300, 400);
    IterativeRun whole = planted.run();
    whole.advance(Long.MAX_VALUE);
    IterativeRun sliced = planted.run();
    int slices = 1;
    while (!sliced.advance(1)) {
      slices++;
    }
    assertTrue(slices > 5);
    assertEquals(whole.work(), sliced.work());
  }

  @Test
  void withoutAnOptimumItGivesUp() {
    for (int seed = 0; seed < 20; seed++) {
      Planted planted = new Planted(seed, 40, 60);
      if (seed % 2 == 0) {
        Arrays.fill(planted.lower, -INFINITY);
      } else {
        Arrays.fill(planted.lower, planted.width, planted.lower.length, 1e5);
        Arrays.fill(planted.upper, planted.width, planted.lower.length, INFINITY);
      }
      assertTrue(planted.simplex(new Engine(Limits.none())).solve(INFINITY) != Ending.OPTIMAL);
      IterativeRun run = planted.run();
      run.advance(Long.MAX_VALUE);
      assertNull(run.result(), "seed " + seed);
    }
  }

  @Test
  void aLongSolveInShortCallsShowsItsPointAndThenReachesTheOptimum() {
    Planted planted = new Planted(5, 4000, 5000);
    FloatSimplex simplex = planted.simplex(new Engine(Limits.none()));
    simplex.setMethod(LpMethod.BARRIER);
    int points = 0;
    Ending ending = Ending.UNFINISHED;
    for (int call = 0; call < 1000 && ending == Ending.UNFINISHED; call++) {
      ending = simplex.solve(INFINITY, 100);
      assertTrue(simplex.safeBound() <= planted.optimum);
      double[] point = simplex.takeInteriorPoint();
      if (point != null) {
        points++;
        assertEquals(
            planted.optimum,
            IntStream.range(0, point.length).mapToDouble(j -> planted.costs[j] * point[j]).sum(),
            1e-2);
      }
    }
    assertEquals(1, points);
    assertEquals(Ending.OPTIMAL, ending);
    assertEquals(planted.optimum, simplex.trueObjective(), 1e-5);
  }

  @Test
  void theSimplexAloneReachesTheOptimumFromVeryManyViolatedRows() {
    Planted planted = new Planted(6, 2500, 3000);
    FloatSimplex simplex = planted.simplex(new Engine(Limits.none()));
    simplex.setMethod(LpMethod.SIMPLEX);
    assertEquals(Ending.OPTIMAL, simplex.solve(INFINITY));
    assertEquals(planted.optimum, simplex.trueObjective(), 1e-5);
  }
}
