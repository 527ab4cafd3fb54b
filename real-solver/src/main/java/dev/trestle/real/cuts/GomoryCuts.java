package dev.trestle.real.cuts;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gomory's mixed-integer cuts (1960): the mixed-integer rounding of the tableau row of a fractional
 * integer.
 *
 * <p>The simplex only supplies the multipliers with which the rows are added up. Any multipliers
 * give a valid cut, so their errors do no harm.
 */
final class GomoryCuts {
  /** A row whose weighted multiplier is smaller is taken to be noise of the simplex. */
  private static final double LEAST_MULTIPLIER = 1e-11;

  /** A cut of this many entries is never too dense. */
  private static final int SHORT = 20;

  // A round gives up after so many rows without a cut, and so many more for each that gave one.
  private static final int FREE_FAILURES = 10;
  private static final int FAILURES_PER_CUT = 3;

  private final CutRound round;
  private final Point point;
  private final Combination sum;
  private final Combination substituted;

  GomoryCuts(CutRound round) {
    this.round = round;
    point = round.point;
    sum = new Combination(point);
    substituted = new Combination(point);
  }

  void separate() {
    int cuts = 0;
    int failures = 0;
    for (int j : mostFractional()) {
      if (failures >= FREE_FAILURES + FAILURES_PER_CUT * cuts || !round.hasBudget()) {
        break;
      }
      readTableauRow(j);
      if (cutBy(-1) || cutBy(1)) {
        cuts++;
      } else {
        failures++;
      }
    }
  }

  private List<Integer> mostFractional() {
    return IntStream.range(0, point.variables)
        .filter(j -> point.fractionality(j) > round.options.minFraction())
        .filter(j -> round.simplex.basisStatus(j) == 0)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -point.fractionality(j)))
        .limit(round.options.maxGomoryRows())
        .toList();
  }

  private void readTableauRow(int j) {
    double[] multipliers = round.simplex.isolate(j);
    point.work += 2L * multipliers.length;
    sum.clear();
    for (int row = 0; row < multipliers.length; row++) {
      if (point.usable[row]
          && Math.abs(multipliers[row]) * point.weight(point.variables + row) > LEAST_MULTIPLIER) {
        sum.addEquation(row, multipliers[row]);
      }
    }
  }

  /** Rounds the row times a sign, and returns whether that gave a cut that is sparse enough. */
  private boolean cutBy(int sign) {
    round.bounds.substitute(sum, sign, substituted);
    Cut cut = round.rounding.cut(substituted, sign, /* isScaled= */ true);
    if (cut == null
        || cut.columns.length > SHORT + round.options.maxGomoryDensity() * point.variables) {
      return false;
    }
    round.add(cut);
    return true;
  }
}
