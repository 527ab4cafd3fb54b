package dev.trestle.search.local;

import dev.trestle.kernel.IntList;
import java.util.Arrays;

/**
 * The point of a round that violates the fewest constraints, and of the feasible ones the cheapest.
 * Saving one copies only the cells that have changed.
 */
final class BestAssignment {
  private final Cell[] cells;
  private final double[] values;
  private final boolean[] isTouched;
  private final IntList touched = new IntList();
  private int violations = Integer.MAX_VALUE;
  private double cost = Double.POSITIVE_INFINITY;

  BestAssignment(Cell[] cells) {
    this.cells = cells;
    values = new double[cells.length];
    isTouched = new boolean[cells.length];
  }

  /** Whether one cost is lower than another by more than rounding explains. */
  static boolean isBetter(double cost, double other) {
    return cost + 1e-9 * (1 + Math.abs(cost)) < other;
  }

  /** Infinite while no point is feasible. */
  double cost() {
    return cost;
  }

  /** The values of the first so many cells. */
  double[] values(int count) {
    return Arrays.copyOf(values, count);
  }

  int violations() {
    return violations;
  }

  void forget() {
    violations = Integer.MAX_VALUE;
    cost = Double.POSITIVE_INFINITY;
  }

  void touch(int id) {
    if (!isTouched[id]) {
      isTouched[id] = true;
      touched.add(id);
    }
  }

  void touchAll() {
    for (int id = 0; id < cells.length; id++) {
      touch(id);
    }
  }

  /** Saves the current point if it is the best. */
  void offer(int currentViolations, double currentCost) {
    if (currentViolations == 0 ? isBetter(currentCost, cost) : currentViolations < violations) {
      violations = currentViolations;
      cost = violations == 0 ? currentCost : cost;
      while (!touched.isEmpty()) {
        int id = touched.removeLast();
        isTouched[id] = false;
        values[id] = cells[id].value;
      }
    }
  }
}
