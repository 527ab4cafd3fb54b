package dev.trestle.real.cuts;

import java.util.function.IntConsumer;

/**
 * MIR cuts from aggregated rows (Marchand and Wolsey, 2001), and mixing cuts along paths. It starts
 * from a tight row, and adds other rows so as to eliminate the reals that are far from their
 * bounds. Each sum goes to {@link MixedIntegerRounding} or to {@link Mixing}.
 *
 * <p>Replacing a real by a variable bound such as {@code x <= u y} before rounding yields the flow
 * cover cuts.
 */
final class Aggregation {
  /** Of two equally tight rows, the shorter is used: each entry counts as this much slack. */
  private static final double SLACK_PER_ENTRY = 1e-9;

  private final CutRound round;
  private final Point point;
  private final VariableBounds bounds;

  private final Combination sum;
  private final Combination substituted;

  Aggregation(CutRound round) {
    this.round = round;
    point = round.point;
    bounds = round.bounds;
    sum = new Combination(point);
    substituted = new Combination(point);
  }

  void separateMir() {
    forEachStart(this::roundFrom);
  }

  void separateMixing() {
    Mixing mixing = new Mixing(point, bounds);
    forEachStart(
        row -> {
          mix(row, 1, mixing);
          mix(row, -1, mixing);
        });
  }

  /** Visits the rows of the model that are nearly tight, and more than a bound on one real. */
  private void forEachStart(IntConsumer action) {
    for (int row = point.cuts.nextClearBit(0);
        row < point.usable.length && round.hasBudget();
        row = point.cuts.nextClearBit(row + 1)) {
      if (point.usable[row]
          && point.distanceToBound(point.variables + row)
              <= round.options.maxStartSlack() * point.weight(point.variables + row)
          && !bounds.isVariableBound(row)) {
        action.accept(row);
      }
    }
  }

  private void roundFrom(int row) {
    sum.clear();
    sum.addEquation(row, 1);
    for (int rows = 1; !roundBothWays() && rows < round.options.maxAggregatedRows(); rows++) {
      if (!eliminateOne(0)) {
        break;
      }
    }
  }

  /**
   * Builds a path from a row by eliminating reals with negative coefficients, such as the stock
   * that one period hands to the next, and mixes the sums along it.
   */
  private void mix(int row, int sign, Mixing mixing) {
    if (point.whole[point.variables + row]) {
      return;
    }
    sum.clear();
    sum.addEquation(row, sign);
    mixing.start();
    int rows = 0;
    while (mixing.add(sum) && ++rows < round.options.maxMixedRows() && eliminateOne(-1)) {
      point.work += sum.size;
    }
    round.add(mixing.best());
  }

  /** Returns whether it has found a cut that the point violates. */
  private boolean roundBothWays() {
    boolean any = false;
    for (int sign = -1; sign <= 1; sign += 2) {
      bounds.substitute(sum, sign, substituted);
      Cut cut = isPromising() ? round.rounding.cut(substituted, sign, /* isScaled= */ false) : null;
      if (cut != null) {
        round.add(cut);
        any |= cut.depth > 0;
      }
    }
    return any;
  }

  /**
   * Whether rounding can help: the sum has a fractional integer, and is not just integers of equal
   * weight.
   */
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
      boolean wanted =
          j < point.variables && Math.abs(sum.low[j]) > Point.NEGLIGIBLE && sum.low[j] * sign >= 0;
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
      double cost = bounds.slackOf(k) + SLACK_PER_ENTRY * point.length(row);
      if (cost < least && !bounds.isVariableBound(row)) {
        best = k;
        least = cost;
      }
    }
    return best;
  }
}
