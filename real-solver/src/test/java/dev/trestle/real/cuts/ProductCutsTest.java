package dev.trestle.real.cuts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The cuts of products, for random points. Each is checked at every 0/1 point that the row allows.
 */
class ProductCutsTest {
  private static final int FACTORS = 6;

  /** Columns for some factors and products, of which any may be negated, under one row. */
  private static final class Drawn {
    final ProductGraph graph = new ProductGraph();
    final List<ProductGraph.Edge> edges = new ArrayList<>();
    final int[] weights;
    final Interval range;

    Drawn(Random random) {
      for (int i = 0; i < FACTORS; i++) {
        for (int j = 0; j < i; j++) {
          if (random.nextInt(3) > 0) {
            ProductGraph.Edge edge =
                new ProductGraph.Edge(
                    new ProductGraph.Factor(FACTORS + edges.size(), random.nextBoolean()),
                    new ProductGraph.Factor(i, random.nextBoolean()),
                    new ProductGraph.Factor(j, random.nextBoolean()));
            edges.add(edge);
            graph.add(edge.result(), edge.first(), edge.second());
          }
        }
      }
      weights = random.ints(FACTORS, 1, 6).map(w -> random.nextInt(4) == 0 ? -w : w).toArray();
      int limit = random.nextInt(8);
      range = random.nextBoolean() ? Interval.atMost(limit) : Interval.point(limit);
    }

    /** All the columns at a 0/1 point of the factors, or null if the row does not hold there. */
    double[] solution(int bits) {
      double[] point = new double[FACTORS + edges.size()];
      IntStream.range(0, FACTORS).forEach(j -> point[j] = bits >> j & 1);
      for (ProductGraph.Edge edge : edges) {
        double product = value(edge.first(), point) * value(edge.second(), point);
        point[edge.result().column()] = edge.result().isNegated() ? 1 - product : product;
      }
      double sum = IntStream.range(0, FACTORS).mapToDouble(j -> weights[j] * point[j]).sum();
      return range.contains(sum) ? point : null;
    }
  }

  private static double value(ProductGraph.Factor factor, double[] point) {
    return factor.isNegated() ? 1 - point[factor.column()] : point[factor.column()];
  }

  private static List<Cut> cuts(Separator separator, int[] weights, Interval range, double[] at) {
    SparseMatrix matrix = new SparseMatrix();
    IntStream.range(0, weights.length).forEach(j -> matrix.add(j, weights[j]));
    matrix.endLine();
    Point point = new Point(matrix, at, Limits.none());
    IntStream.range(0, at.length).forEach(j -> point.setColumn(j, new Interval(0, 1), true));
    point.setRow(0, range, false, true);
    FloatSimplex simplex = new FloatSimplex(matrix, at.length, new Engine(Limits.none()));
    CutRound round = new CutRound(point, simplex, CutOptions.DEFAULT);
    round.run(separator, Long.MAX_VALUE);
    return round.select();
  }

  private static double sum(Cut cut, double[] point) {
    return IntStream.range(0, cut.columns.length)
        .mapToDouble(k -> cut.coefficients[k] * point[cut.columns[k]])
        .sum();
  }

  @Test
  void noCutRemovesASolution() {
    int[] found = new int[2];
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Drawn drawn = new Drawn(random);
      double[] at = random.doubles(FACTORS + drawn.edges.size()).toArray();
      List<double[]> solutions =
          IntStream.range(0, 1 << FACTORS)
              .mapToObj(drawn::solution)
              .filter(Objects::nonNull)
              .toList();
      for (int kind = 0; kind < found.length; kind++) {
        for (Cut cut : cuts(drawn.graph.separators().get(kind), drawn.weights, drawn.range, at)) {
          found[kind]++;
          assertTrue(solutions.stream().allMatch(x -> sum(cut, x) <= cut.limit), "seed " + seed);
        }
      }
    }
    assertTrue(found[0] > 200 && found[1] > 200, Arrays.toString(found));
  }

  /** The columns 3, 4 and 5 are the products of the pairs of the first three. */
  private static ProductGraph triangle() {
    ProductGraph graph = new ProductGraph();
    for (int k = 0; k < 3; k++) {
      graph.add(
          new ProductGraph.Factor(3 + k, false),
          new ProductGraph.Factor(k, false),
          new ProductGraph.Factor((k + 1) % 3, false));
    }
    return graph;
  }

  @Test
  void threeHalvesWithNoProductViolateTheTriangleInequality() {
    double[] at = {0.5, 0.5, 0.5, 0, 0, 0};
    Cut cut = cuts(new OddCycleCuts(triangle()), new int[] {1}, Interval.ALL, at).get(0);
    assertEquals("[1.0, 1.0, 1.0, -1.0, -1.0, -1.0]", Arrays.toString(cut.coefficients));
    assertEquals(1, cut.limit);
  }

  @Test
  void aRowTimesAFactorLimitsItsProducts() {
    double[] at = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
    List<Cut> cuts = cuts(new RltCuts(triangle()), new int[] {1, 1, 1}, Interval.atMost(2), at);
    assertEquals("[0, 3, 5]", Arrays.toString(cuts.get(0).columns));
    assertEquals("[-1.0, 1.0, 1.0]", Arrays.toString(cuts.get(0).coefficients));
    assertEquals(0, cuts.get(0).limit, 0);
  }
}
