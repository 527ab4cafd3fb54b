package dev.trestle.real.program;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The dual reductions of presolve, such as dual fixing and dominated columns. They lose solutions,
 * but never all the best ones: each shows how to move any solution to one that it keeps, at no more
 * cost and without touching a frozen variable.
 */
final class DualReductions {
  private final Presolve presolve;
  private final LinearProgram program;
  private final ColumnIndex columns;
  private final List<Row> rows;

  // By row, at most what it costs to make up for a unit fall of its sum, and for a unit rise.
  private final double[] costOfFall;
  private final double[] costOfRise;

  /** The reals that can make up for that without limit. */
  private final BitSet slacks = new BitSet();

  /** The rows that have been made equations, so that the costs above no longer hold for them. */
  private final BitSet tightened = new BitSet();

  private final Map<Integer, RowActivity> activities = new HashMap<>();

  DualReductions(Presolve presolve, ColumnIndex columns) {
    this.presolve = presolve;
    this.columns = columns;
    program = presolve.program;
    rows = program.rows();
    costOfFall = new double[rows.size()];
    costOfRise = new double[rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      costOfFall[i] = rows.get(i).range().lower() == null ? 0 : Double.POSITIVE_INFINITY;
      costOfRise[i] = rows.get(i).range().upper() == null ? 0 : Double.POSITIVE_INFINITY;
    }
  }

  /** Tries the columns whose rows, bounds or costs have changed. The others had their turn. */
  void apply(BitSet candidates) {
    for (int j = 0; j < columns.costs.length; j++) {
      if (presolve.isFree(j) && columns.length(j) == 1 && !program.isWhole(j)) {
        priceSlack(j);
      }
    }
    for (int j = slacks.nextClearBit(0); j < columns.costs.length; j = slacks.nextClearBit(j + 1)) {
      if (candidates.get(j) && presolve.isFree(j)) {
        fixIfDominated(j);
      }
    }
    fixDuplicates();
    for (int j = 0; j < columns.costs.length; j++) {
      if (candidates.get(j)
          && presolve.isFree(j)
          && !tightenOnlyLock(j, -1)
          && !tightenOnlyLock(j, 1)) {
        makeWholeIfImplied(j);
      }
    }
  }

  private void priceSlack(int j) {
    int entry = columns.start(j);
    for (int direction = -1; direction <= 1; direction += 2) {
      if (program.bounds(j).end(direction) == null) {
        Rational rate = columns.costs[j].divide(columns.value(entry).abs());
        double cost = Interval.enclosing(direction > 0 ? rate : rate.negate()).high();
        double[] costs = direction * columns.value(entry).signum() > 0 ? costOfFall : costOfRise;
        if (cost < costs[columns.row(entry)]) {
          costs[columns.row(entry)] = cost;
          slacks.set(j);
        }
      }
    }
  }

  private void fixIfDominated(int j) {
    Range range = program.bounds(j);
    boolean isIdle = columns.length(j) == 0 && columns.costs[j].signum() == 0;
    Rational value =
        isIdle
            ? range.simplest()
            : range.lower() != null && isFreeToMove(j, -1)
                ? range.lower()
                : range.upper() != null && isFreeToMove(j, 1) ? range.upper() : null;
    if (value != null) {
      fix(j, value);
    }
  }

  private void fix(int j, Rational value) {
    presolve.restrict(j, Range.point(value));
    presolve.define(j, LinearForm.constant(value));
  }

  /** Whether a step costs nothing, with what the rows need to make up for it. */
  private boolean isFreeToMove(int j, int direction) {
    double total = 0;
    for (int k = columns.start(j); k < columns.start(j + 1); k++) {
      double cost =
          (direction * columns.value(k).signum() > 0 ? costOfRise : costOfFall)[columns.row(k)];
      if (cost == Double.POSITIVE_INFINITY) {
        return false;
      }
      if (cost != 0) {
        Interval part = Interval.enclosing(columns.value(k).abs()).times(Interval.point(cost));
        total = -Rounding.addDown(-total, -part.high());
      }
    }
    Rational own = direction > 0 ? columns.costs[j] : columns.costs[j].negate();
    return total == 0 ? own.signum() <= 0 : Interval.enclosing(own).high() <= -total;
  }

  /** Of two equal columns, the cheaper can take over what the other has above its lower bound. */
  private void fixDuplicates() {
    Map<Long, Integer> cheapest = new HashMap<>();
    for (int j = 0; j < columns.costs.length; j++) {
      if (!presolve.isFree(j) || columns.length(j) == 0) {
        continue;
      }
      long hash = program.isWhole(j) ? 1 : 0;
      for (int k = columns.start(j); k < columns.start(j + 1); k++) {
        hash = (hash + columns.row(k)) * 0x9E3779B97F4A7C15L + columns.value(k).hashCode();
      }
      Integer twin = cheapest.putIfAbsent(hash, j);
      if (twin != null && areEqual(twin, j)) {
        int cheap = columns.costs[j].compareTo(columns.costs[twin]) < 0 ? j : twin;
        int dear = j + twin - cheap;
        Rational least = program.bounds(dear).lower();
        cheapest.put(hash, cheap);
        if (least != null
            && (program.bounds(cheap).upper() == null || excludeEachOther(cheap, dear))) {
          fix(dear, least);
        }
      }
    }
  }

  private boolean areEqual(int first, int second) {
    boolean equal =
        program.isWhole(first) == program.isWhole(second)
            && columns.length(first) == columns.length(second);
    for (int k = 0; equal && k < columns.length(first); k++) {
      int one = columns.start(first) + k;
      int other = columns.start(second) + k;
      equal =
          columns.row(one) == columns.row(other) && columns.value(one).equals(columns.value(other));
    }
    return equal;
  }

  private boolean excludeEachOther(int first, int second) {
    if (!program.isWhole(first)
        || program.bounds(first).width() != 1
        || program.bounds(second).width() != 1) {
      return false;
    }
    for (int k = columns.start(first); k < columns.start(first + 1); k++) {
      int sign = columns.value(k).signum();
      Rational limit = rows.get(columns.row(k)).range().end(sign);
      Rational best = activity(columns.row(k)).range().end(-sign);
      if (limit != null
          && best != null
          && best.add(columns.value(k)).add(columns.value(k)).compareTo(limit) * sign > 0) {
        return true;
      }
    }
    return false;
  }

  /** Bounds only shrink, so one from earlier in the pass still encloses the sum. */
  private RowActivity activity(int row) {
    return activities.computeIfAbsent(row, unused -> new RowActivity(rows.get(row).sum(), program));
  }

  /**
   * A variable that costs no more in a direction goes that way until its only lock stops it, if its
   * own bound cannot come first. That row is then an equation.
   */
  private boolean tightenOnlyLock(int j, int direction) {
    int lock = -1;
    for (int k = columns.start(j); k < columns.start(j + 1); k++) {
      if (rows.get(columns.row(k)).range().end(direction * columns.value(k).signum()) != null) {
        if (lock >= 0 || tightened.get(columns.row(k))) {
          return false;
        }
        lock = k;
      }
    }
    if (lock < 0 || direction * columns.costs[j].signum() > 0) {
      return false;
    }
    Row row = rows.get(columns.row(lock));
    Rational limit = requireNonNull(row.range().end(direction * columns.value(lock).signum()));
    // A long row on integers is better left as it is, for propagation and for cuts.
    if (row.range().isPoint()
        || (program.isWhole(j)
            && !(row.sum().size() == 2
                && program.areWhole(row.sum())
                && columns.value(lock).abs().equals(Rational.ONE)))
        || !isStoppedByRow(j, direction, row.sum(), limit)) {
      return false;
    }
    presolve.replaceRow(columns.row(lock), new Row(row.sum(), Range.point(limit)));
    tightened.set(columns.row(lock));
    return true;
  }

  private boolean isStoppedByRow(int j, int direction, LinearForm<Variable> sum, Rational limit) {
    Rational bound = program.bounds(j).end(direction);
    if (bound == null || sum.size() > Substitutions.MAX_ROW) {
      return bound == null;
    }
    int position = sum.variables().indexOf(program.variable(j));
    Rational implied =
        new RowActivity(sum, program).implied(position, Range.point(limit)).end(direction);
    return implied != null && implied.compareTo(bound) * direction <= 0;
  }

  /** A real whose every row leaves it a range with whole ends is as good at one of those. */
  private void makeWholeIfImplied(int j) {
    Range bounds = program.bounds(j);
    if (program.isWhole(j) || !bounds.isFinite() || !bounds.equals(bounds.roundedInward())) {
      return;
    }
    for (int k = columns.start(j); k < columns.start(j + 1); k++) {
      Row row = rows.get(columns.row(k));
      if (!columns.value(k).abs().equals(Rational.ONE)
          || !row.range().equals(row.range().roundedInward())) {
        return;
      }
      for (LinearForm.Addend<Variable> addend : row.sum().addends()) {
        if (addend.variable().index() != j && !program.isWhole(addend.variable().index())) {
          return;
        }
      }
    }
    program.makeWhole(j);
    presolve.touch(j);
  }
}
