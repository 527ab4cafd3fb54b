package dev.trestle.real.cuts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lifted knapsack cover cuts. A cover is a set of 0/1 variables that cannot all be 1 in a row, so
 * at least one of them is 0. Sequential lifting then gives each other variable the largest
 * coefficient that keeps this true (Zemel, 1989).
 */
final class CoverCuts {
  /** Longer rows are left out, so that sums of their whole weights are exact in doubles. */
  private static final double MAX_NORM = 0x1p36;

  /** Below this capacity, every sum of weights that matters is exact in a double. */
  private static final double MAX_CAPACITY = 0x1p50;

  /** A 0/1 variable, or its complement, with its positive weight and its value at the point. */
  private record Item(int column, boolean complemented, double weight, double value) {}

  private final CutRound round;
  private final Point point;
  private final Combination result;

  CoverCuts(CutRound round) {
    this.round = round;
    point = round.point;
    result = new Combination(point);
  }

  void separate() {
    for (int row = point.cuts.nextClearBit(0);
        row < point.usable.length && round.hasBudget();
        row = point.cuts.nextClearBit(row + 1)) {
      if (point.exact[row] && point.weight(point.variables + row) < MAX_NORM) {
        round.add(cover(row, -1));
        round.add(cover(row, 1));
      }
    }
  }

  /**
   * Whether a row has a fractional integer, and a weight other than 1. Without one, the row is
   * already the convex hull of its solutions.
   */
  private boolean isKnapsack(int row) {
    boolean fractional = false;
    boolean unequal = false;
    for (int k = point.rows.start(row); k < point.rows.start(row + 1); k++) {
      fractional |= point.fractionality(point.rows.index(k)) > Point.INTEGRAL;
      unequal |= Math.abs(point.rows.value(k)) != 1;
    }
    point.work += (fractional && unequal ? 20L : 1L) * point.length(row);
    return fractional && unequal;
  }

  private @Nullable Cut cover(int row, int sign) {
    double capacity =
        sign > 0 ? point.upper[point.variables + row] : -point.lower[point.variables + row];
    if (!isKnapsack(row)) {
      return null;
    }
    List<Item> items = new ArrayList<>();
    for (int k = point.rows.start(row);
        k < point.rows.start(row + 1) && Double.isFinite(capacity);
        k++) {
      int j = point.rows.index(k);
      double weight = sign * point.rows.value(k);
      capacity =
          Combination.addUp(
              capacity,
              Combination.multiplyUp(-weight, weight > 0 ? point.lower[j] : point.upper[j]));
      if (point.whole[j] && point.lower[j] == 0 && point.upper[j] == 1) {
        items.add(
            new Item(
                j, weight < 0, Math.abs(weight), weight < 0 ? 1 - point.value[j] : point.value[j]));
      }
    }
    if (!(capacity >= 0 && capacity < MAX_CAPACITY)) {
      return null;
    }
    items.sort(Comparator.comparingDouble(item -> (1 - item.value) / item.weight));
    double load = 0;
    int size = 0;
    while (size < items.size() && load <= capacity) {
      load += items.get(size++).weight;
    }
    if (load <= capacity) {
      return null;
    }
    List<Item> cover = new ArrayList<>();
    List<Item> others = new ArrayList<>(items.subList(size, items.size()));
    for (Item item :
        items.subList(0, size).stream().sorted(Comparator.comparingDouble(Item::value)).toList()) {
      boolean spare = load - item.weight > capacity;
      load -= spare ? item.weight : 0;
      (spare ? others : cover).add(item);
    }
    others.sort(Comparator.comparingDouble(item -> -item.value));
    return lift(cover, others, Math.floor(capacity));
  }

  private @Nullable Cut lift(List<Item> cover, List<Item> others, double capacity) {
    int most = cover.size() - 1;
    // The least weight with which the left side reaches each value.
    double[] lightest = new double[most + 1];
    double[] weights = cover.stream().mapToDouble(Item::weight).sorted().toArray();
    for (int count = 1; count <= most; count++) {
      lightest[count] = lightest[count - 1] + weights[count - 1];
    }
    result.clear();
    double limit = most;
    for (Item item : cover) {
      limit -= add(item, 1);
    }
    for (Item item : others) {
      int reachable = most;
      while (reachable > 0 && lightest[reachable] > capacity - item.weight) {
        reachable--;
      }
      int coefficient = most - reachable;
      limit -= add(item, coefficient);
      for (int count = most; coefficient > 0 && count > 0; count--) {
        lightest[count] =
            Math.min(lightest[count], lightest[Math.max(0, count - coefficient)] + item.weight);
      }
    }
    return Cut.of(result, limit, point);
  }

  /** Returns the constant that the term brings along. */
  private int add(Item item, int coefficient) {
    int signed = item.complemented ? -coefficient : coefficient;
    result.add(item.column, signed, signed);
    return item.complemented ? coefficient : 0;
  }
}
