package dev.trestle.real.cuts;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Finds combinations of rows that are worth rounding, by eliminating the reals that are far from
 * their bounds. Replacing a real by a bound such as {@code x <= u y} yields the flow cover cuts.
 */
final class Aggregation {
  private static final int MAX_ROWS = 6;

  private final Point point;

  private final MixedRounding rounding;
  private final Combination sum;
  private final Combination substituted;

  /** For each real, the entry in its column of the row that bounds it by an integer, or -1. */
  private final int[] variableBound;

  /** For each real, how far it is from its nearest bound of either kind. */
  private final double[] distance;

  Aggregation(Point point, MixedRounding rounding) {
    this.point = point;
    this.rounding = rounding;

    sum = new Combination(point);
    substituted = new Combination(point);
    variableBound = new int[point.variables];
    distance = new double[point.variables];
    Arrays.fill(variableBound, -1);
    for (int j = 0; j < point.variables; j++) {
      if (!point.whole[j]) {
        findNearestBound(j);
      }
    }
  }

  private boolean isVariableBound(int row) {
    int first = point.rows.start(row);
    return point.length(row) == 2
        && point.whole[point.rows.index(first)] != point.whole[point.rows.index(first + 1)];
  }

  /** The distance of a row from its bound, as a change in the variable of one of its entries. */
  private double slackOf(int entry) {
    return point.distanceToBound(point.variables + point.byColumn.index(entry))
        / Math.abs(point.byColumn.value(entry));
  }

  private void findNearestBound(int j) {
    distance[j] = point.distanceToBound(j);
    for (int k = point.byColumn.start(j); k < point.byColumn.start(j + 1); k++) {
      int row = point.byColumn.index(k);
      if (point.usable[row] && isVariableBound(row) && slackOf(k) <= distance[j] + 1e-9) {
        variableBound[j] = k;
        distance[j] = slackOf(k);
      }
    }
  }

  void separate(Consumer<Cut> found) {
    for (int row = point.cuts.nextClearBit(0);
        row < point.usable.length;
        row = point.cuts.nextClearBit(row + 1)) {
      if (!point.usable[row]
          || point.distanceToBound(point.variables + row)
              > 0.1 * point.weight(point.variables + row)) {
        continue;
      }
      sum.clear();
      sum.addEquation(row, 1);
      point.limits.check();
      for (int rows = 1; !roundBothWays(found) && rows < MAX_ROWS; rows++) {
        if (!eliminateOne()) {
          break;
        }
      }
    }
  }

  private boolean roundBothWays(Consumer<Cut> found) {
    substituted.copy(sum);
    boolean promising = false;
    for (int k = 0; k < sum.size; k++) {
      int j = sum.columns[k];
      if (j < point.variables && variableBound[j] >= 0 && Math.abs(sum.low[j]) > 1e-9) {
        eliminate(substituted, j, variableBound[j]);
      }
    }
    for (int k = 0; k < substituted.size; k++) {
      promising |= point.fractionality(substituted.columns[k]) > Point.INTEGRAL;
    }
    boolean any = false;
    for (int sign = -1; promising && sign <= 1; sign += 2) {
      Cut cut = rounding.cut(substituted, sign, false);
      if (cut != null) {
        found.accept(cut);
        any = true;
      }
    }
    return any;
  }

  private void eliminate(Combination target, int j, int entry) {
    target.addEquation(point.byColumn.index(entry), -target.low[j] / point.byColumn.value(entry));
  }

  /**
   * Removes the real that is furthest from its bounds, by the tightest row that is not used yet.
   */
  private boolean eliminateOne() {
    int best = -1;
    int bestEntry = -1;
    double furthest = Point.INTEGRAL;
    for (int k = 0; k < sum.size; k++) {
      int j = sum.columns[k];
      int entry =
          j < point.variables && distance[j] > furthest && Math.abs(sum.low[j]) > 1e-9
              ? tightestRow(j)
              : -1;
      if (entry >= 0) {
        best = j;
        bestEntry = entry;
        furthest = distance[j];
      }
    }
    if (best >= 0) {
      eliminate(sum, best, bestEntry);
    }
    return best >= 0;
  }

  private int tightestRow(int j) {
    int best = -1;
    double least = distance[j];
    for (int k = point.byColumn.start(j); k < point.byColumn.start(j + 1); k++) {
      int row = point.byColumn.index(k);
      double cost = slackOf(k) + 1e-9 * point.length(row);
      if (!point.cuts.get(row)
          && point.usable[row]
          && sum.low[point.variables + row] == 0
          && !isVariableBound(row)
          && cost < least) {
        best = k;
        least = cost;
      }
    }
    return best;
  }
}
