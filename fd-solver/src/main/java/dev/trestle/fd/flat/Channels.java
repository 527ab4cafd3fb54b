package dev.trestle.fd.flat;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Redundant clauses that let values, and not just bounds, pass through a model. */
final class Channels {
  private static final int MAX_VALUES = 400;

  /** The most pairs of values that an equation between three variables is said by. */
  private static final int MAX_PAIRS = 2500;

  private Channels() {}

  /** If different variables have just as many values as there are of them, each value is taken. */
  static void coverValues(FlatModel model, IntVariable[] group) {
    model.relax(rows -> relaxDifferent(rows, group));
    Map<Long, IntList> takers = new TreeMap<>();
    for (IntVariable x : group) {
      if (!model.knows(x) || x.size() > Math.min(group.length, MAX_VALUES)) {
        return;
      }
    }
    for (IntVariable x : group) {
      for (long value = x.min(); value <= x.max(); value = x.next(value)) {
        takers.computeIfAbsent(value, unused -> new IntList()).add(model.equal(x, value));
      }
    }
    if (takers.size() < group.length) {
      model.clause();
    }
    if (takers.size() == group.length) {
      takers.values().forEach(clause -> model.clause(clause.toArray()));
    }
  }

  /** Each value is taken at most once. That is the hull of the group. */
  private static void relaxDifferent(FlatModel rows, IntVariable[] group) {
    Map<Long, Terms> takers = new TreeMap<>();
    for (IntVariable x : group) {
      for (long value = x.min();
          rows.knows(x) && x.size() <= MAX_VALUES && value <= x.max();
          value = x.next(value)) {
        takers
            .computeIfAbsent(value, unused -> rows.terms().plus(-1))
            .plusLiteral(1, rows.equal(x, value));
      }
    }
    takers.values().forEach(count -> rows.atMostZero(Literals.TRUE, count));
  }

  /**
   * Ties the values of the variables of short equations, wherever one of them is reasoned about by
   * value. Such a variable is mostly an index into an array, and the others its row and column.
   */
  static void link(FlatModel model) {
    Stream<Inequality> shortOnes =
        model.equations.stream()
            .filter(
                row -> row.size() >= 2 && row.size() <= 3 && !Inequality.isLiteral(row.terms()[0]));
    List<Inequality> waiting = new ArrayList<>(shortOnes.toList());
    for (int pass = 0; pass < 3 && !waiting.isEmpty(); pass++) {
      waiting.removeIf(row -> link(model, row));
    }
  }

  private static boolean link(FlatModel model, Inequality row) {
    IntVariable[] xs = new IntVariable[row.size()];
    long[] factors = new long[row.size()];
    int widest = 0;
    for (int i = 0; i < xs.length; i++) {
      xs[i] = model.log.variable(row.terms()[i]);
      factors[i] = (row.terms()[i] & 1) == 0 ? row.weights()[i] : -row.weights()[i];
      widest = xs[i].size() > xs[widest].size() ? i : widest;
    }
    IntVariable z = xs[widest];
    IntVariable x = xs[(widest + 1) % xs.length];
    long zFactor = factors[widest];
    long xFactor = factors[(widest + 1) % xs.length];
    if (xs.length == 2) {
      boolean wanted =
          z.size() <= MAX_VALUES
              && (hasValues(x) || hasValues(z))
              && model.affords(2.0 * (double) z.size());
      if (wanted) {
        model.function(x, z, value -> quotient(row.limit() - xFactor * value, zFactor));
      }
      return wanted;
    }
    IntVariable y = xs[(widest + 2) % 3];
    double pairs = (double) x.size() * (double) y.size();
    boolean wanted =
        hasValues(z)
            && pairs <= MAX_PAIRS
            && z.size() <= MAX_PAIRS
            && isIndex(xFactor, x, factors[(widest + 2) % 3], y)
            && model.affords(3 * pairs);
    if (wanted) {
      linkIndex(model, x, xFactor, y, factors[(widest + 2) % 3], z, zFactor, row.limit());
    }
    return wanted;
  }

  /** Whether no two pairs of values have the same sum. */
  private static boolean isIndex(long xFactor, IntVariable x, long yFactor, IntVariable y) {
    return Math.abs(xFactor) > Math.abs(yFactor) * (y.max() - y.min())
        || Math.abs(yFactor) > Math.abs(xFactor) * (x.max() - x.min());
  }

  /** Each value of z stands for one pair, so both x and y are functions of it. */
  private static void linkIndex(
      FlatModel model,
      IntVariable x,
      long xFactor,
      IntVariable y,
      long yFactor,
      IntVariable z,
      long zFactor,
      long total) {
    Map<Long, Long> rows = new HashMap<>();
    Map<Long, Long> columns = new HashMap<>();
    for (long row = x.min(); row <= x.max(); row = x.next(row)) {
      for (long column = y.min(); column <= y.max(); column = y.next(column)) {
        long index = quotient(total - xFactor * row - yFactor * column, zFactor);
        rows.put(index, row);
        columns.put(index, column);
      }
    }
    model.function(z, x, index -> rows.getOrDefault(index, Long.MIN_VALUE));
    model.function(z, y, index -> columns.getOrDefault(index, Long.MIN_VALUE));
  }

  /** Where there is no whole quotient, this is a value that no small variable has. */
  private static long quotient(long dividend, long divisor) {
    return dividend % divisor == 0 ? dividend / divisor : Long.MIN_VALUE;
  }

  private static boolean hasValues(IntVariable x) {
    return requireNonNull(x.history()).hasValueLiterals();
  }
}
