package dev.trestle.search.local;

import java.util.Arrays;
import java.util.List;

/**
 * Merges the many small rows by which one Boolean switches other variables off, as when a closed
 * site serves nobody. They become one guarded sum, so a change of the Boolean is scored at once.
 */
final class ImplicationGroups {
  /** The Boolean must be in at least so many times as many constraints as what it switches. */
  private static final int DOMINANCE = 6;

  private static final int SMALLEST = 12;

  private ImplicationGroups() {}

  /** The constraints must have been indexed, and must be indexed again afterward. */
  static void merge(NetworkBuilder builder) {
    for (Cell cell : List.copyOf(builder.cells)) {
      if (cell.isBoolean() && cell.isDecision() && cell.constraints.length >= SMALLEST) {
        merge(cell, 0, builder);
        merge(cell, 1, builder);
      }
    }
  }

  private static void merge(Cell flag, int off, NetworkBuilder builder) {
    List<SoftRow> group =
        Arrays.stream(flag.constraints).filter(row -> switchesOff(row, flag, off)).toList();
    if (group.size() < SMALLEST) {
      return;
    }
    NetworkBuilder.Terms excess = builder.terms();
    for (SoftRow row : group) {
      int place = row.cells[0] == flag ? 1 : 0;
      Cell other = row.cells[place];
      boolean isLow = row.coefficients[place] > 0;
      excess.add((isLow ? 1 : -1) / other.width(), other);
      excess.plus((isLow ? -other.low : other.high) / other.width());
      row.clear();
    }
    excess.atMost(0).guardBy(flag, off);
  }

  /** Whether a row forces its other term to a bound at one value of the flag, and else is idle. */
  private static boolean switchesOff(SoftRow row, Cell flag, int off) {
    if (row.cells.length != 2
        || row.guard != null
        || row.owner != null
        || Double.isFinite(row.low)) {
      return false;
    }
    int place = row.cells[0] == flag ? 1 : 0;
    Cell other = row.cells[place];
    double factor = row.coefficients[place];
    double own = row.coefficients[1 - place];
    return !other.isFixed()
        && DOMINANCE * other.constraints.length <= flag.constraints.length
        && factor * (factor > 0 ? other.low : other.high) + own * off == row.high
        && factor * (factor > 0 ? other.high : other.low) + own * (1 - off) <= row.high;
  }
}
