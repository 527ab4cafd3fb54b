package dev.trestle.real.cuts;

import java.util.function.Consumer;

/**
 * Finds combinations of rows that are worth rounding, by eliminating the reals that are far from
 * their bounds. Replacing a real by a bound such as {@code x <= u y} yields the flow cover cuts.
 * The combinations along one path are also {@linkplain Mixing mixed}.
 */
final class Aggregation {
  /** So many rows are combined for rounding, and so many for mixing. */
  private static final int MAX_ROUNDED = 6;

  private static final int MAX_MIXED = 16;

  private final Point point;
  private final VariableBounds bounds;
  private final MixedRounding rounding;
  private final Mixing mixing;
  private final Combination sum;
  private final Combination substituted;

  Aggregation(Point point, VariableBounds bounds, MixedRounding rounding) {
    this.point = point;
    this.bounds = bounds;
    this.rounding = rounding;
    mixing = new Mixing(point, bounds);
    sum = new Combination(point);
    substituted = new Combination(point);
  }

  void separate(Consumer<Cut> found) {
    for (int row = point.cuts.nextClearBit(0);
        row < point.usable.length;
        row = point.cuts.nextClearBit(row + 1)) {
      if (point.usable[row]
          && point.distanceToBound(point.variables + row)
              <= 0.1 * point.weight(point.variables + row)
          && !bounds.isVariableBound(row)) {
        point.limits.check();
        round(row, found);
        mix(row, 1, found);
        mix(row, -1, found);
      }
    }
  }

  private void round(int row, Consumer<Cut> found) {
    sum.clear();
    sum.addEquation(row, 1);
    for (int rows = 1; !roundBothWays(found) && rows < MAX_ROUNDED; rows++) {
      if (!eliminateOne(0)) {
        break;
      }
    }
  }

  /** Follows the reals that take away from the row, such as the stock that a period leaves. */
  private void mix(int row, int sign, Consumer<Cut> found) {
    if (point.whole[point.variables + row]) {
      return;
    }
    sum.clear();
    sum.addEquation(row, sign);
    mixing.start();
    int rows = 0;
    while (mixing.add(sum) && ++rows < MAX_MIXED && eliminateOne(-1)) {
      point.work += sum.size;
    }
    Cut cut = mixing.best();
    if (cut != null) {
      found.accept(cut);
    }
  }

  /** Returns whether it has found a cut that the point violates. */
  private boolean roundBothWays(Consumer<Cut> found) {
    boolean any = false;
    for (int sign = -1; sign <= 1; sign += 2) {
      bounds.substitute(sum, sign, substituted);
      Cut cut = isPromising() ? rounding.cut(substituted, sign, false) : null;
      if (cut != null) {
        found.accept(cut);
        any |= cut.depth > 0;
      }
    }
    return any;
  }

  /** Whether it has a fractional integer, and is more than integers of equal weight. */
  private boolean isPromising() {
    boolean fractional = false;
    boolean equal = true;
    for (int k = 0; k < substituted.size; k++) {
      int j = substituted.columns[k];
      fractional |= point.fractionality(j) > Point.INTEGRAL;
      equal &=
          point.whole[j]
              && Math.abs(substituted.low[j]) == Math.abs(substituted.low[substituted.columns[0]]);
    }
    return fractional && !equal;
  }

  /**
   * Removes the real that is furthest from its bounds, by the tightest row that is not used yet.
   *
   * @param sign that its coefficient must have, or zero for either
   */
  private boolean eliminateOne(int sign) {
    int best = -1;
    int bestEntry = -1;
    double furthest = Point.INTEGRAL;
    for (int k = 0; k < sum.size; k++) {
      int j = sum.columns[k];
      boolean wanted = j < point.variables && Math.abs(sum.low[j]) > 1e-9 && sum.low[j] * sign >= 0;
      int entry = wanted && bounds.distance[j] > furthest ? tightestRow(j) : -1;
      if (entry >= 0) {
        best = j;
        bestEntry = entry;
        furthest = bounds.distance[j];
      }
    }
    if (best >= 0) {
      sum.eliminate(best, bestEntry);
    }
    return best >= 0;
  }

  private int tightestRow(int j) {
    int best = -1;
    double least = bounds.distance[j];
    point.work += point.byColumn.length(j);
    for (int k = point.byColumn.start(j); k < point.byColumn.start(j + 1); k++) {
      int row = point.byColumn.index(k);
      if (point.cuts.get(row) || !point.usable[row] || sum.low[point.variables + row] != 0) {
        continue;
      }
      double cost = bounds.slackOf(k) + 1e-9 * point.length(row);
      if (cost < least && !bounds.isVariableBound(row)) {
        best = k;
        least = cost;
      }
    }
    return best;
  }
}
