package dev.trestle.real.cuts;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds rows of integers whose sum is even in every variable that is off its bounds, and odd on the
 * right (Caprara and Fischetti, 1996), by Gaussian elimination modulo 2. Half that sum is then
 * rounded like any other combination, so the choice of rows bears only on the depth of the cut.
 */
final class ZeroHalf {
  private static final int MAX_ROWS = 2000;
  private static final int MAX_CUTS = 50;
  private static final double MAX_SLACK = 0.2;

  /** A sum of rows, with the columns in which it is odd. */
  private static final class Parity {
    final BitSet rows = new BitSet();
    final BitSet odd = new BitSet();
    boolean isOddOnRight;
  }

  private final Point point;
  private final MixedRounding rounding;

  ZeroHalf(Point point, MixedRounding rounding) {
    this.point = point;
    this.rounding = rounding;
  }

  void separate(Consumer<Cut> found) {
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
      if (parity.isOddOnRight && cuts < MAX_CUTS && isViolated(parity, inside)) {
        cuts++;
        round(parity, sum, found);
      }
    }
  }

  private List<Integer> tightRows() {
    List<Integer> rows = new ArrayList<>();
    for (int row = 0; row < point.usable.length && rows.size() < MAX_ROWS; row++) {
      int slack = point.variables + row;
      if (point.usable[row]
          && point.whole[slack]
          && point.distanceToBound(slack) < MAX_SLACK
          && point.weight(slack) < 1e4) {
        rows.add(row);
      }
    }
    rows.sort(
        Comparator.comparingDouble(
            row -> point.distanceToBound(point.variables + row) + 1e-6 * point.length(row)));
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
    return loss < 0.9;
  }

  private void round(Parity parity, Combination sum, Consumer<Cut> found) {
    sum.clear();
    parity.rows.stream()
        .forEach(row -> sum.addEquation(row, isNearerUpper(point.variables + row) ? 0.5 : -0.5));
    Cut cut = rounding.cut(sum, 1, true);
    if (cut != null && cut.columns.length <= 100 + point.variables / 4) {
      found.accept(cut);
    }
  }
}
