package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Views.isPositiveView;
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

/**
 * Adds channelling clauses. They follow from the model, and let propagation pass on single values
 * where the constraints alone would pass on only bounds.
 */
final class Channels {
  /** A variable with more values is not channelled. */
  private static final int MAX_VALUES = 400;

  /**
   * An equation of three variables is channelled only if it needs at most this many pairs of
   * values.
   */
  private static final int MAX_PAIRS = 2500;

  private Channels() {}

  /** For an all-different group with as many values as variables, adds that each value is taken. */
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

  /**
   * Adds LP rows which say that each value is taken at most once. They are the convex hull of
   * all-different.
   */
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
   * Channels the equations of two or three variables in which one has value literals. The usual
   * case is {@code index = width * row + column} for an element constraint.
   */
  static void link(FlatModel model) {
    Stream<Inequality> shortOnes =
        model.equations.stream()
            .filter(row -> row.size() >= 2 && row.size() <= 3 && !isLiteral(row.terms()[0]));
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
      factors[i] = isPositiveView(row.terms()[i]) ? row.weights()[i] : -row.weights()[i];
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

  /** The exact quotient, or else a value that is in no small domain. */
  private static long quotient(long dividend, long divisor) {
    return dividend % divisor == 0 ? dividend / divisor : Long.MIN_VALUE;
  }

  private static boolean hasValues(IntVariable x) {
    return requireNonNull(x.history()).hasValueLiterals();
  }
}
