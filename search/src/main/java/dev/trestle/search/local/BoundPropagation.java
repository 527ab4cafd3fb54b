package dev.trestle.search.local;

import dev.trestle.kernel.IntList;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Narrows the bounds of variables by the rows, the clauses and the value tests of a problem, in
 * floating point. It only guides heuristics, so it may be wrong either way.
 */
public final class BoundPropagation {
  private static final double TOLERANCE = 1e-6;

  /** The sum of a row may be off by this part of its largest coefficient. */
  private static final double ROUNDING = 1e-8;

  /** A bound that moves by less than this part of a wide domain is not worth passing on. */
  private static final double LEAST_GAIN = 0.05;

  /** A bound beyond this counts as infinite. */
  private static final double FAR = 1e12;

  final List<Cell> cells;

  /** Steps of a tight loop, counted so far. */
  long steps;

  private final int variables;
  private final List<SoftRow> rows;

  /** The low bound of each cell at twice its number, and the high bound after it. */
  private final double[] bounds;

  // The same layout by row: the finite terms of its least and greatest sums, and the others' count.
  private final double[] sums;
  private final int[] infinite;

  /** By row, the most that one term can vary. A row with more slack narrows nothing. */
  private final double[] reaches;

  /** By row, how far its sums may be off. Rows have whole coefficients, which can be very large. */
  private final double[] tolerances;

  private final IntList pending = new IntList();
  private final boolean[] isPending;
  private final IntList trail = new IntList();
  private double[] oldBounds = new double[64];

  public BoundPropagation(Problem problem, LongConsumer charge) {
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
    variables = problem.variables().size();
    cells = builder.cells;
    rows = builder.constraints;
    bounds = new double[2 * cells.size()];
    Arrays.setAll(bounds, end -> end % 2 == 0 ? cells.get(end / 2).low : cells.get(end / 2).high);
    sums = new double[2 * rows.size()];
    infinite = new int[sums.length];
    reaches = new double[rows.size()];
    tolerances = new double[rows.size()];
    isPending = new boolean[rows.size()];
    for (SoftRow row : rows) {
      for (int k = 0; k < row.cells.length; k++) {
        double factor = row.coefficients[k];
        tolerances[row.id] = Math.max(tolerances[row.id], TOLERANCE + ROUNDING * Math.abs(factor));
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

  public double low(int variable) {
    return bounds[2 * variable];
  }

  public double high(int variable) {
    return bounds[2 * variable + 1];
  }

  /** The work that it has done since the last call. */
  public long takeWork() {
    long work = 1 + steps / Round.STEPS_PER_UNIT;
    steps = 0;
    return work;
  }

  /** The present state, for {@link #undo}. */
  public int mark() {
    return trail.size();
  }

  /** Narrows a variable and propagates. If that fails, nothing is changed. */
  public boolean tryNarrow(int variable, double low, double high) {
    return tryNarrow(cells.get(variable), low, high);
  }

  /** The same for all the bounds that a restriction gives to integers. */
  public boolean tryRestrict(Restriction restriction) {
    int mark = mark();
    boolean holds = true;
    for (int j = 0; holds && j < variables; j++) {
      Range range = restriction.range(j);
      if (range != null && cells.get(j).isInteger) {
        Interval ends = range.enclosure();
        holds = narrow(cells.get(j), ends.low(), ends.high());
      }
    }
    if (holds && propagate()) {
      return true;
    }
    undo(mark);
    return false;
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

  boolean tryNarrow(Cell cell, double low, double high) {
    int mark = trail.size();
    if (narrow(cell, low, high) && propagate()) {
      return true;
    }
    undo(mark);
    return false;
  }

  /** Goes back to the bounds that the problem implies. */
  public void reset() {
    undo(0);
  }

  /** Goes back to a {@link #mark}. */
  public void undo(int mark) {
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
            : least > row.high + tolerances[row.id] || most < row.low - tolerances[row.id];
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
    double slack = sign * (limit - sums[side]) + Math.max(0, tolerances[row.id] - TOLERANCE);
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
