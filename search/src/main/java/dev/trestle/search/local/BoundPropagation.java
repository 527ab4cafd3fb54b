package dev.trestle.search.local;

import dev.trestle.kernel.IntList;
import dev.trestle.search.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Narrows the bounds of variables by the rows, the clauses and the value tests of a problem, in
 * floating point. It only guides heuristics, so it may be wrong either way.
 */
final class BoundPropagation {
  private static final double TOLERANCE = 1e-6;

  /** A bound that moves by less than this part of a wide domain is not worth passing on. */
  private static final double LEAST_GAIN = 0.05;

  /** A bound beyond this counts as infinite. */
  private static final double FAR = 1e12;

  final List<Cell> cells;

  /** Steps of a tight loop, counted so far. */
  long steps;

  private final List<SoftRow> rows;

  /** The low bound of each cell at twice its number, and the high bound after it. */
  private final double[] bounds;

  // The same layout by row: the finite terms of its least and greatest sums, and the others' count.
  private final double[] sums;
  private final int[] infinite;

  /** By row, the most that one term can vary. A row with more slack narrows nothing. */
  private final double[] reaches;

  private final IntList pending = new IntList();
  private final boolean[] isPending;
  private final IntList trail = new IntList();
  private double[] oldBounds = new double[64];

  BoundPropagation(Problem problem, LongConsumer charge) {
    NetworkBuilder builder = new NetworkBuilder();
    new ProblemEncoder(problem, builder).encode(charge);
    for (Cell cell : builder.cells) {
      for (int truth = 0; truth < 2 && cell.definition instanceof ValueTests.Test test; truth++) {
        SoftRow row = builder.terms().add(1, test.integer).equalTo(test.value);
        row.guardBy(cell, truth);
        row.isNegated = truth == 0;
      }
    }
    builder.indexConstraints();
    cells = builder.cells;
    rows = builder.constraints;
    bounds = new double[2 * cells.size()];
    Arrays.setAll(bounds, end -> end % 2 == 0 ? cells.get(end / 2).low : cells.get(end / 2).high);
    sums = new double[2 * rows.size()];
    infinite = new int[sums.length];
    reaches = new double[rows.size()];
    isPending = new boolean[rows.size()];
    for (SoftRow row : rows) {
      for (int k = 0; k < row.cells.length; k++) {
        double factor = row.coefficients[k];
        count(row, factor, 2 * row.cells[k].id, 1);
        count(row, factor, 2 * row.cells[k].id + 1, 1);
        reaches[row.id] = Math.max(reaches[row.id], Math.abs(factor) * row.cells[k].width());
      }
      wake(row);
    }
    charge.accept(problem.size());
    propagate();
    trail.clear();
  }

  double low(Cell cell) {
    return bounds[2 * cell.id];
  }

  double high(Cell cell) {
    return bounds[2 * cell.id + 1];
  }

  /** The value within the current bounds that is nearest to a target. */
  double nearest(Cell cell, double target) {
    return cell.nearest(Math.max(low(cell), Math.min(high(cell), target)));
  }

  /** Narrows a cell and propagates. If that fails, nothing is changed. */
  boolean tryNarrow(Cell cell, double low, double high) {
    int mark = trail.size();
    if (narrow(cell, low, high) && propagate()) {
      return true;
    }
    undo(mark);
    return false;
  }

  /** Goes back to the bounds that the problem implies. */
  void reset() {
    undo(0);
  }

  private void undo(int mark) {
    while (trail.size() > mark) {
      int end = trail.removeLast();
      write(end, oldBounds[trail.size()]);
    }
    while (!pending.isEmpty()) {
      isPending[pending.removeLast()] = false;
    }
  }

  private void count(SoftRow row, double factor, int end, int sign) {
    int side = 2 * row.id + (factor > 0 ? end & 1 : ~end & 1);
    if (Math.abs(bounds[end]) > FAR) {
      infinite[side] += sign;
    } else {
      sums[side] += sign * factor * bounds[end];
    }
  }

  private void write(int end, double bound) {
    Cell cell = cells.get(end / 2);
    for (int k = 0; k < cell.constraints.length; k++) {
      count(cell.constraints[k], cell.coefficients[k], end, -1);
    }
    bounds[end] = bound;
    for (int k = 0; k < cell.constraints.length; k++) {
      count(cell.constraints[k], cell.coefficients[k], end, 1);
      wake(cell.constraints[k]);
    }
    for (SoftRow row : cell.guarded) {
      wake(row);
    }
    steps += 2 + 3L * cell.constraints.length + cell.guarded.length;
  }

  private void wake(SoftRow row) {
    if (!isPending[row.id]) {
      isPending[row.id] = true;
      pending.add(row.id);
    }
  }

  private boolean narrow(Cell cell, double low, double high) {
    if (low > high(cell) + TOLERANCE || high < low(cell) - TOLERANCE) {
      return false;
    }
    if (low > low(cell)) {
      change(2 * cell.id, Math.min(low, high(cell)));
    }
    if (high < high(cell)) {
      change(2 * cell.id + 1, Math.max(high, low(cell)));
    }
    return true;
  }

  private void change(int end, double bound) {
    if (trail.size() == oldBounds.length) {
      oldBounds = Arrays.copyOf(oldBounds, 2 * oldBounds.length);
    }
    oldBounds[trail.size()] = bounds[end];
    trail.add(end);
    write(end, bound);
  }

  /** It gives up on a propagation that creeps, and takes that for a success. */
  private boolean propagate() {
    long most = steps + 10_000 + 100L * rows.size();
    boolean isConsistent = true;
    while (!pending.isEmpty()) {
      SoftRow row = rows.get(pending.removeLast());
      isPending[row.id] = false;
      isConsistent = isConsistent && (++steps > most || propagate(row));
    }
    return isConsistent;
  }

  private boolean propagate(SoftRow row) {
    double least = infinite[2 * row.id] > 0 ? Double.NEGATIVE_INFINITY : sums[2 * row.id];
    double most = infinite[2 * row.id + 1] > 0 ? Double.POSITIVE_INFINITY : sums[2 * row.id + 1];
    boolean fails =
        row.isNegated
            ? least > row.low - TOLERANCE && most < row.high + TOLERANCE
            : least > row.high + TOLERANCE || most < row.low - TOLERANCE;
    Cell guard = row.guard;
    if (guard != null && (low(guard) != row.guardValue || high(guard) != row.guardValue)) {
      return !fails || narrow(guard, 1 - row.guardValue, 1 - row.guardValue);
    }
    return !fails
        && (row.isNegated || (narrowTerms(row, row.high, 1) && narrowTerms(row, row.low, -1)));
  }

  /** Propagates {@code sign * sum <= sign * limit}. */
  private boolean narrowTerms(SoftRow row, double limit, int sign) {
    int side = 2 * row.id + (sign > 0 ? 0 : 1);
    int unbounded = infinite[side];
    double slack = sign * (limit - sums[side]);
    if (Double.isInfinite(limit) || unbounded > 1 || (unbounded == 0 && slack >= reaches[row.id])) {
      return true;
    }
    steps += row.cells.length;
    for (int k = 0; k < row.cells.length; k++) {
      Cell cell = row.cells[k];
      double factor = sign * row.coefficients[k];
      double base = factor > 0 ? low(cell) : high(cell);
      boolean isFar = Math.abs(base) > FAR;
      if (isFar == (unbounded == 1)
          && !limit(cell, (isFar ? 0 : base) + slack / factor, factor > 0)) {
        return false;
      }
    }
    return true;
  }

  private boolean limit(Cell cell, double bound, boolean isUpper) {
    double rounded = isUpper ? Math.floor(bound + TOLERANCE) : Math.ceil(bound - TOLERANCE);
    double end = cell.isInteger ? rounded : bound;
    double gain = isUpper ? high(cell) - end : end - low(cell);
    return gain <= Math.max(TOLERANCE, LEAST_GAIN * Math.min(high(cell) - low(cell), FAR))
        || narrow(cell, isUpper ? low(cell) : end, isUpper ? end : high(cell));
  }
}
