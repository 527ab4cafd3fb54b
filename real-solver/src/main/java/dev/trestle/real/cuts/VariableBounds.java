package dev.trestle.real.cuts;

import java.util.Arrays;

/**
 * The variable bounds of the reals: rows such as {@code x <= u y} with one real and one integer.
 * For each real it knows the bound, variable or constant, that is nearest to the point.
 */
final class VariableBounds {
  /** The entry in its column of the row that bounds it by an integer, or -1. */
  final int[] nearest;

  /** How far it is from its nearest bound of either kind. */
  final double[] distance;

  // Its tightest bound x <= factor * y, for an integer y that starts from zero, or -1.
  final int[] switches;
  final double[] factors;

  private final Point point;

  VariableBounds(Point point) {
    this.point = point;
    nearest = new int[point.variables];
    distance = new double[point.variables];
    switches = new int[point.variables];
    factors = new double[point.variables];
    Arrays.fill(nearest, -1);
    Arrays.fill(switches, -1);
    for (int j = 0; j < point.variables; j++) {
      if (!point.whole[j]) {
        find(j);
      }
    }
  }

  boolean isVariableBound(int row) {
    int first = point.rows.start(row);
    return point.length(row) == 2
        && point.whole[point.rows.index(first)] != point.whole[point.rows.index(first + 1)];
  }

  /**
   * Copies a combination, and replaces each real by its variable bound where that is nearer than
   * its constant bounds. If both are equally near, it replaces only a real that would otherwise
   * stay in the MIR cut: one whose distance from its bound has a negative coefficient in the sum
   * times the sign.
   */
  void substitute(Combination sum, int sign, Combination result) {
    result.copy(sum);
    for (int k = 0; k < sum.size; k++) {
      int j = sum.columns[k];
      if (j < point.variables
          && nearest[j] >= 0
          && Math.abs(sum.low[j]) > Point.NEGLIGIBLE
          && (distance[j] < point.distanceToBound(j) - Point.NEGLIGIBLE
              || (sign * sum.low[j] < 0)
                  == (point.value[j] - point.lower[j] <= point.upper[j] - point.value[j]))) {
        result.eliminate(j, nearest[j]);
      }
    }
  }

  /** The distance of a row from its bound, as a change in the variable of one of its entries. */
  double slackOf(int entry) {
    return point.distanceToBound(point.variables + point.byColumn.index(entry))
        / Math.abs(point.byColumn.value(entry));
  }

  private void find(int j) {
    distance[j] = point.distanceToBound(j);
    for (int k = point.byColumn.start(j); k < point.byColumn.start(j + 1); k++) {
      int row = point.byColumn.index(k);
      if (point.usable[row] && isVariableBound(row)) {
        if (point.exact[row]) {
          noteSwitch(j, row, point.byColumn.value(k));
        }
        if (slackOf(k) <= distance[j] + Point.NEGLIGIBLE) {
          nearest[j] = k;
          distance[j] = slackOf(k);
        }
      }
    }
  }

  /** Only for a real that starts from zero, and a row that holds it there while y is zero. */
  private void noteSwitch(int j, int row, double coefficient) {
    int first = point.rows.start(row);
    int other = point.rows.index(first) == j ? first + 1 : first;
    int y = point.rows.index(other);
    double limit = (coefficient > 0 ? point.upper : point.lower)[point.variables + row];
    double factor = Math.nextUp(-point.rows.value(other) / coefficient);
    if (limit == 0
        && point.lower[j] == 0
        && point.lower[y] == 0
        && factor > 0
        && (switches[j] < 0 || factor * point.value[y] < factors[j] * point.value[switches[j]])) {
      switches[j] = y;
      factors[j] = factor;
    }
  }
}
