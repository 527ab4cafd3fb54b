package dev.trestle.search.local;

import org.jspecify.annotations.Nullable;

/**
 * A weighted linear constraint on cells: {@code guard -> low <= sum <= high}. Every kind of
 * constraint is brought to this form, over cells that compute what is not linear.
 */
final class SoftRow {
  /** What any violation counts beyond its size, so that the last small ones are mended too. */
  private static final double BASE_VIOLATION = 0.1;

  final int id;
  Cell[] cells;
  double[] coefficients;
  double low;
  double high;

  /** Whether the sum must lie outside the range instead. */
  boolean isNegated;

  @Nullable Cell guard;

  /** The value of the guard at which the constraint applies. */
  double guardValue;

  /** Whether the guard is only a name for the constraint. */
  boolean definesGuard;

  double tolerance;

  /** The reciprocal of a typical change of the sum, which makes violations comparable. */
  double scale = 1;

  /** The cell that is computed from this constraint, and its coefficient here. */
  @Nullable Cell owner;

  double ownerCoefficient;

  double sum;
  double violation;

  /** The violation before the move that is being tried. */
  double committedViolation;

  double weight = 1;

  /** Its place among the violated constraints, or -1. */
  int position = -1;

  long visited;

  SoftRow(int id, Cell[] cells, double[] coefficients, double low, double high) {
    this.id = id;
    this.cells = cells;
    this.coefficients = coefficients;
    this.low = low;
    this.high = high;
  }

  void guardBy(Cell cell, double value) {
    guard = cell;
    guardValue = value;
  }

  /** Makes it say nothing, once something else stands for it. */
  void clear() {
    cells = Cell.NONE;
    low = Double.NEGATIVE_INFINITY;
    high = 0;
  }

  boolean applies() {
    return guard == null || guard.value == guardValue;
  }

  boolean isEquation() {
    return low == high && !isNegated;
  }

  /** Whether a sum satisfies it, whatever the guard is. */
  boolean admits(double total) {
    return (total <= high + tolerance && total >= low - tolerance) != isNegated;
  }

  double violationAt(double total) {
    double distance = total > high ? total - high : low - total;
    if ((distance <= tolerance) != isNegated || !applies()) {
      return 0;
    }
    return isNegated ? 1 : BASE_VIOLATION + distance * scale;
  }

  double freshSum() {
    double total = 0;
    for (int k = 0; k < cells.length; k++) {
      total += coefficients[k] * cells[k].value;
    }
    return total;
  }

  /** Whether no other term has the sign of the one at a place. */
  boolean hasOwnSign(int place) {
    for (int k = 0; k < cells.length; k++) {
      if (k != place && (coefficients[k] > 0) == (coefficients[place] > 0)) {
        return false;
      }
    }
    return true;
  }

  double coefficientOf(Cell cell) {
    for (int k = 0; k < cells.length; k++) {
      if (cells[k] == cell) {
        return coefficients[k];
      }
    }
    return 0;
  }
}
