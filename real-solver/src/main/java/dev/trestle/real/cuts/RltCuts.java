package dev.trestle.real.cuts;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Cuts of the reformulation-linearisation technique (RLT; Sherali and Adams, 1990): a row of 0/1
 * columns times a 0/1 column, or times one minus it. A product that the {@link ProductGraph} lacks
 * is replaced by whichever of McCormick's bounds is tightest at the point.
 */
final class RltCuts implements Separator {
  /** The numbers of a row must be below this, so that their sums stay exact. */
  private static final double MAX_NUMBER = 0x1p30;

  private static final int MAX_LENGTH = 1000;

  /** A cut must be violated by this part of the norm of its row. */
  private static final double LEAST_VIOLATION = 1e-3;

  private final ProductGraph graph;

  RltCuts(ProductGraph graph) {
    this.graph = graph;
  }

  @Override
  public String name() {
    return "RLT cuts";
  }

  @Override
  public void separate(CutRound round) {
    Point point = round.point;
    BitSet suited = new BitSet();
    for (int i = 0; i < point.usable.length; i++) {
      suited.set(i, suits(point, i));
    }
    ProductGraph.@Nullable Edge[] edgeTo = new ProductGraph.Edge[point.variables];
    for (Map.Entry<Integer, List<ProductGraph.Edge>> entry : graph.edges.entrySet()) {
      int factor = entry.getKey();
      if (suited.isEmpty() || point.fractionality(factor) < Point.INTEGRAL || !round.hasBudget()) {
        continue;
      }
      BitSet rows = new BitSet();
      for (ProductGraph.Edge edge : entry.getValue()) {
        int other = edge.across(factor);
        edgeTo[other] = edge;
        for (int k = point.byColumn.start(other); k < point.byColumn.start(other + 1); k++) {
          rows.set(point.byColumn.index(k));
          point.work++;
        }
      }
      rows.and(suited);
      rows.stream().forEach(row -> multiply(row, factor, edgeTo, round));
      entry.getValue().forEach(edge -> edgeTo[edge.across(factor)] = null);
    }
  }

  /** Whether a row of the model is small and whole, and has only factors of products. */
  private boolean suits(Point point, int row) {
    if (!point.usable[row] || point.cuts.get(row) || point.length(row) > MAX_LENGTH) {
      return false;
    }
    for (int k = point.rows.start(row); k < point.rows.start(row + 1); k++) {
      int j = point.rows.index(k);
      if (!graph.edges.containsKey(j) || Math.abs(point.rows.value(k)) > MAX_NUMBER) {
        return false;
      }
    }
    return true;
  }

  private static void multiply(
      int row, int factor, ProductGraph.@Nullable Edge[] edgeTo, CutRound round) {
    for (int k = 0; k < 4; k++) {
      Attempt attempt = new Attempt(row, k < 2 ? 1 : -1, factor, k % 2 == 1, edgeTo, round.point);
      if (Math.abs(attempt.limit()) < MAX_NUMBER
          && attempt.violation(null)
              > LEAST_VIOLATION * round.point.weight(round.point.variables + row)) {
        ProductGraph.WholeSum sum = new ProductGraph.WholeSum();
        attempt.violation(sum);
        sum.offerTo(round);
      }
    }
  }

  /** {@code side (row - end) <= 0}, times a factor x or times {@code 1 - x}. */
  @SuppressWarnings("ArrayRecordComponent") // It lives only while the array stays as it is.
  private record Attempt(
      int row,
      int side,
      int factor,
      boolean isNegated,
      ProductGraph.@Nullable Edge[] edgeTo,
      Point point) {
    double limit() {
      return side > 0 ? point.upper[point.variables + row] : -point.lower[point.variables + row];
    }

    /** The left side of the cut at the point. Its terms are added to a sum, if there is one. */
    double violation(ProductGraph.@Nullable WholeSum sum) {
      point.work += 2L * point.length(row);
      double total =
          isNegated
              ? term(-1, -limit(), sum) + term(factor, limit(), sum)
              : term(factor, -limit(), sum);
      for (int k = point.rows.start(row); k < point.rows.start(row + 1); k++) {
        int j = point.rows.index(k);
        double weight = side * point.rows.value(k);
        total +=
            isNegated ? term(j, weight, sum) + product(j, -weight, sum) : product(j, weight, sum);
      }
      return total;
    }

    /** A multiple of a column, or for -1 a constant. */
    private double term(int column, double weight, ProductGraph.@Nullable WholeSum sum) {
      if (sum != null && column < 0) {
        sum.constant += weight;
      } else if (sum != null) {
        sum.add(column, weight);
      }
      return column < 0 ? weight : weight * point.value[column];
    }

    /** No more than a multiple of a column times the factor. */
    private double product(int j, double weight, ProductGraph.@Nullable WholeSum sum) {
      ProductGraph.Edge edge = edgeTo[j];
      if (edge != null) {
        if (sum != null) {
          edge.addProduct(weight, sum);
        }
        return weight * edge.product(point.value);
      }
      if (j == factor || weight < 0) {
        return term(point.value[j] < point.value[factor] ? j : factor, weight, sum);
      }
      return point.value[j] + point.value[factor] <= 1
          ? 0
          : term(j, weight, sum) + term(factor, weight, sum) + term(-1, -weight, sum);
    }
  }
}
