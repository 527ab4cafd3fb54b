package dev.trestle.search.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the variables that can be {@link Follower}s. Going one way must cost such a variable
 * nothing and harm only constraints that it owns, so some best solution has it as far that way as
 * these allow. Of those that qualify, it takes the ones that look like the results of their rows.
 */
final class FollowerFinder {
  /** Each pass can define one more layer of Booleans, or all of them if they come in order. */
  private static final int PASSES = 4;

  /** A bound beyond this is as good as none. */
  private static final double FAR = 1e9;

  private final NetworkBuilder builder;

  /** The cells that a function reads. It is not known which way is good for these. */
  private final BitSet read = new BitSet();

  /** The numbers that only the objective pushes, against all their constraints. */
  private final BitSet sinks = new BitSet();

  private final List<SoftRow> limits = new ArrayList<>();

  FollowerFinder(NetworkBuilder builder) {
    this.builder = builder;
  }

  /** Lets each guard that only names a row say whether the row holds. */
  void defineGuards() {
    for (Cell cell : builder.cells) {
      SoftRow[] rows = cell.guarded;
      if (!cell.isDecision()
          || rows.length == 0
          || Arrays.stream(rows).anyMatch(FollowerFinder::isCase)) {
        continue;
      }
      boolean isReified =
          rows.length == 2
              && rows[0].guardValue != rows[1].guardValue
              && areOpposite(rows[0], rows[1]);
      double on = rows[isReified && rows[0].isNegated ? 1 : 0].guardValue;
      List<SoftRow> named = Arrays.stream(rows).filter(row -> row.guardValue == on).toList();
      if (named.stream()
          .allMatch(row -> (isReified || row.definesGuard) && row.coefficientOf(cell) == 0)) {
        Follower.attach(cell, named, on > 0 ? 1 : -1);
      }
    }
  }

  /**
   * Whether a row is one case of a cost that is defined by cases. The cost then follows the case
   * that applies, so the guard must not follow the cost.
   */
  private static boolean isCase(SoftRow row) {
    return row.isEquation()
        && Arrays.stream(row.cells)
            .anyMatch(
                cell ->
                    cell.cost != 0
                        && cell.width() > 1
                        && cell.isDecision()
                        && cell.constraints.length > 1
                        && Arrays.stream(cell.constraints)
                            .allMatch(each -> each.guard != null && each.isEquation()));
  }

  private static boolean areOpposite(SoftRow row, SoftRow other) {
    if (!Arrays.equals(row.cells, other.cells)) {
      return false;
    }
    if (row.isNegated != other.isNegated) {
      return Arrays.equals(row.coefficients, other.coefficients) && row.high == other.high;
    }
    return !row.isEquation()
        && !other.isEquation()
        && row.high + other.high < 0
        && row.high + other.high >= -1
        && IntStream.range(0, row.cells.length)
            .allMatch(k -> row.coefficients[k] == -other.coefficients[k]);
  }

  /** Without {@code isEager}, only Booleans that stand for formulas are taken. */
  void defineOthers(boolean isEager) {
    for (Cell cell : builder.cells) {
      Definition definition = cell.definition;
      if (definition != null && !(definition instanceof Follower)) {
        Arrays.stream(definition.inputs()).forEach(input -> read.set(input.id));
      }
    }
    for (Cell cell : builder.cells) {
      int direction = cell.cost > 0 ? -1 : 1;
      boolean isPushed = cell.cost != 0 && !cell.isBoolean() && collectLimits(cell, direction);
      sinks.set(cell.id, isPushed && limits.size() == cell.constraints.length);
    }
    int size = builder.cells.size();
    for (int pass = 0; pass < PASSES; pass++) {
      for (int k = 0; k < size; k++) {
        Cell cell = builder.cells.get(pass % 2 == 0 ? k : size - 1 - k);
        // Those with a cost have the first choice.
        if (pass > 0 || cell.cost != 0) {
          tryDirection(cell, -1, isEager);
          tryDirection(cell, 1, isEager);
        }
      }
    }
  }

  private void tryDirection(Cell cell, int direction, boolean isEager) {
    if (cell.cost * direction > 0 || !collectLimits(cell, direction)) {
      return;
    }
    boolean isGate = cell.isBoolean() && (isEager || cell.cost == 0);
    boolean isResult = isEager;
    boolean isSink = sinks.get(cell.id);
    for (int i = 0; i < limits.size() && (isGate || isResult || isSink); i++) {
      SoftRow limit = limits.get(i);
      int place = Arrays.asList(limit.cells).indexOf(cell);
      isResult &= place >= 0 && !limit.isEquation() && limit.hasOwnSign(place);
      isResult &= cell.cost != 0 || limit.cells.length > 2 || hasOnlyDefined(limit, cell, true);
      isGate = isGate && !(place >= 0 && limit.isEquation()) && hasOnlyDefined(limit, cell, false);
      isSink = isSink && (cell.constraints.length == 1 || hasNoOtherSink(limit, cell));
      isSink &= isEager || limit.isEquation();
    }
    if (isGate || isResult || isSink) {
      Follower.attach(cell, limits, direction);
    }
  }

  private static boolean hasOnlyDefined(SoftRow limit, Cell cell, boolean numbersToo) {
    for (Cell other : limit.cells) {
      if (other != cell && other.isDecision() && (numbersToo || other.isBoolean())) {
        return false;
      }
    }
    return true;
  }

  private boolean hasNoOtherSink(SoftRow limit, Cell cell) {
    return Arrays.stream(limit.cells).noneMatch(other -> other != cell && sinks.get(other.id));
  }

  /** Collects what going one way may violate. Returns whether the cell could follow those. */
  private boolean collectLimits(Cell cell, int direction) {
    limits.clear();
    if (!cell.isDecision() || cell.hasHoles() || read.get(cell.id)) {
      return false;
    }
    boolean isBounded = Math.abs(direction > 0 ? cell.high : cell.low) < FAR;
    for (int k = 0; k < cell.constraints.length; k++) {
      SoftRow row = cell.constraints[k];
      double end = cell.coefficients[k] * direction > 0 ? row.high : row.low;
      if (row.isNegated || row.guard == cell || (Double.isFinite(end) && row.owner != null)) {
        return false;
      }
      if (Double.isFinite(end)) {
        limits.add(row);
        isBounded |= row.guard == null;
      }
    }
    for (SoftRow row : cell.guarded) {
      if ((row.guardValue > 0) == (direction > 0)) {
        limits.add(row);
      }
    }
    return isBounded && !limits.isEmpty() && limits.stream().allMatch(row -> row.owner == null);
  }
}
