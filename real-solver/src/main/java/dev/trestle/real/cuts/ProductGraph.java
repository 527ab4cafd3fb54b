package dev.trestle.real.cuts;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The products of 0/1 columns that an LP has a column for, as the edges of a graph. Its cuts hold
 * wherever each such column equals its product, as it does in every solution once that is
 * completed.
 */
public final class ProductGraph {
  /** A 0/1 column, or one minus it. */
  public record Factor(int column, boolean isNegated) {
    int offset() {
      return isNegated ? 1 : 0;
    }

    int sign() {
      return isNegated ? -1 : 1;
    }
  }

  /** Says that {@code result = first * second}. */
  record Edge(Factor result, Factor first, Factor second) {
    /** The column at the other end from one. */
    int across(int column) {
      return first.column + second.column - column;
    }

    /** Adds a multiple of the product of the two columns themselves to a sum. */
    void addProduct(double weight, WholeSum sum) {
      double scale = weight * first.sign() * second.sign();
      sum.add(result.column, scale * result.sign());
      sum.add(first.column, -scale * second.offset() * first.sign());
      sum.add(second.column, -scale * first.offset() * second.sign());
      sum.constant += scale * (result.offset() - first.offset() * second.offset());
    }

    /** What the LP takes the product of the two columns for. */
    double product(double[] point) {
      return first.sign()
          * second.sign()
          * (result.offset()
              + result.sign() * point[result.column]
              - first.offset() * second.offset()
              - second.offset() * first.sign() * point[first.column]
              - first.offset() * second.sign() * point[second.column]);
    }
  }

  /** A sum of columns with small whole numbers, which doubles add exactly. */
  static final class WholeSum {
    private final Map<Integer, Double> terms = new TreeMap<>();
    double constant;

    void add(int column, double weight) {
      terms.merge(column, weight, Double::sum);
    }

    /** Offers the cut that the sum is at most zero. */
    void offerTo(CutRound round) {
      round.point.work += 30L * terms.size();
      terms.values().removeIf(weight -> weight == 0);
      round.offer(
          terms.keySet().stream().mapToInt(Integer::intValue).toArray(),
          terms.values().stream().mapToDouble(Double::doubleValue).toArray(),
          -constant);
    }
  }

  /** By column, its edges. */
  final Map<Integer, List<Edge>> edges = new TreeMap<>();

  /** Takes note that one factor is the product of two others. */
  public void add(Factor result, Factor first, Factor second) {
    if (first.column != second.column) {
      Edge edge = new Edge(result, first, second);
      edges.computeIfAbsent(first.column, unused -> new ArrayList<>()).add(edge);
      edges.computeIfAbsent(second.column, unused -> new ArrayList<>()).add(edge);
    }
  }

  /** The separators for the products so far. There are none without a product. */
  public List<Separator> separators() {
    return edges.isEmpty() ? List.of() : List.of(new OddCycleCuts(this), new RltCuts(this));
  }
}
