package dev.trestle.real.cuts;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Zero-half cuts (Caprara and Fischetti, 1996), such as those of odd cycles. Gaussian elimination
 * modulo 2 finds rows of integers whose sum is even in every variable that is off its bounds, and
 * odd on the right side. Half that sum is then rounded like any other combination, so the choice of
 * rows bears only on the depth of the cut.
 */
final class ZeroHalfCuts {
  /**
   * The cut is violated if its slacks and odd columns add up to less than 1. This leaves a margin.
   */
  private static final double MAX_LOSS = 0.9;

  /** Of two equally tight rows, the shorter goes first: each entry counts as this much slack. */
  private static final double SLACK_PER_ENTRY = 1e-6;

  /** Rows with larger coefficients give cuts too shallow to be of use. */
  private static final double MAX_NORM = 1e4;

  /** A cut of this many entries is never too dense. */
  private static final int SHORT = 100;

  /** A sum of rows, with the columns in which it is odd. */
  private static final class Parity {
    final BitSet rows = new BitSet();
    final BitSet odd = new BitSet();
    boolean isOddOnRight;
  }

  private final Point point;
  private final CutRound round;

  ZeroHalfCuts(CutRound round) {
    this.round = round;
    point = round.point;
  }

  void separate() {
    // The columns that are furthest from their bounds come first, and are the first to be cleared.
    List<Integer> inside = new ArrayList<>();
    for (int j = 0; j < point.variables; j++) {
      if (point.whole[j] && point.distanceToBound(j) > Point.INTEGRAL) {
        inside.add(j);
      }
    }
    inside.sort(Comparator.comparingDouble(j -> -point.distanceToBound(j)));
    int[] places = new int[point.variables];
    for (int k = 0; k < inside.size(); k++) {
      places[inside.get(k)] = k + 1;
    }
    @Nullable Parity[] pivots = new Parity[inside.size()];
    Combination sum = new Combination(point);
    int cuts = 0;
    for (int row : tightRows()) {
      if (!round.hasBudget()) {
        return;
      }
      Parity parity = parity(row, places);
      int first = parity.odd.nextSetBit(0);
      for (; first >= 0 && pivots[first] != null; first = parity.odd.nextSetBit(first)) {
        Parity pivot = requireNonNull(pivots[first]);
        parity.rows.xor(pivot.rows);
        parity.odd.xor(pivot.odd);
        parity.isOddOnRight ^= pivot.isOddOnRight;
        point.work += 4 + (inside.size() + point.usable.length) / 128;
      }
      if (first >= 0) {
        pivots[first] = parity;
      }
      if (parity.isOddOnRight
          && cuts < round.options.maxZeroHalfCuts()
          && isViolated(parity, inside)) {
        cuts++;
        addCut(parity, sum);
      }
    }
  }

  private List<Integer> tightRows() {
    List<Integer> rows = new ArrayList<>();
    for (int row = 0;
        row < point.usable.length && rows.size() < round.options.maxZeroHalfRows();
        row++) {
      int slack = point.variables + row;
      if (point.exact[row]
          && point.whole[slack]
          && point.distanceToBound(slack) < round.options.maxZeroHalfSlack()
          && point.weight(slack) < MAX_NORM) {
        rows.add(row);
      }
    }
    rows.sort(
        Comparator.comparingDouble(
            row ->
                point.distanceToBound(point.variables + row)
                    + SLACK_PER_ENTRY * point.length(row)));
    return rows;
  }

  private boolean isNearerUpper(int j) {
    return point.upper[j] - point.value[j] < point.value[j] - point.lower[j];
  }

  private boolean hasOddBound(int j) {
    return ((long) (isNearerUpper(j) ? point.upper[j] : point.lower[j]) & 1) != 0;
  }

  private Parity parity(int row, int[] places) {
    Parity parity = new Parity();
    parity.rows.set(row);
    parity.isOddOnRight = hasOddBound(point.variables + row);
    point.work += point.length(row);
    for (int k = point.rows.start(row); k < point.rows.start(row + 1); k++) {
      int j = point.rows.index(k);
      if (((long) point.rows.value(k) & 1) != 0) {
        parity.isOddOnRight ^= hasOddBound(j);
        if (places[j] > 0) {
          parity.odd.set(places[j] - 1);
        }
      }
    }
    return parity;
  }

  private boolean isViolated(Parity parity, List<Integer> inside) {
    double loss = 0;
    for (int k = parity.odd.nextSetBit(0); k >= 0 && loss < 1; k = parity.odd.nextSetBit(k + 1)) {
      loss += point.distanceToBound(inside.get(k));
    }
    for (int i = parity.rows.nextSetBit(0); i >= 0 && loss < 1; i = parity.rows.nextSetBit(i + 1)) {
      loss += point.distanceToBound(point.variables + i);
    }
    return loss < MAX_LOSS;
  }

  private void addCut(Parity parity, Combination sum) {
    sum.clear();
    parity.rows.stream()
        .forEach(row -> sum.addEquation(row, isNearerUpper(point.variables + row) ? 0.5 : -0.5));
    Cut cut = round.rounding.cut(sum, 1, /* isScaled= */ true);
    if (cut != null
        && cut.columns.length <= SHORT + round.options.maxZeroHalfDensity() * point.variables) {
      round.add(cut);
    }
  }
}
