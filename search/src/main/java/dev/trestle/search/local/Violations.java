package dev.trestle.search.local;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;

/** How far some global constraints are from holding. Each measure is 0 exactly where one holds. */
final class Violations {
  private static final int SORT_EFFORT = 8;

  private Violations() {}

  /** How many operands repeat the value of another, apart from one value that may repeat. */
  static Measure repeats(ShiftedCell[] list, double except) {
    double[] sorted = new double[list.length];
    return new Measure(
        ShiftedCell.cells(list),
        (long) SORT_EFFORT * list.length,
        () -> {
          Arrays.setAll(sorted, k -> list[k].value());
          Arrays.sort(sorted);
          int repeats = 0;
          for (int k = 1; k < sorted.length; k++) {
            repeats += sorted[k] == sorted[k - 1] && sorted[k] != except ? 1 : 0;
          }
          return repeats;
        });
  }

  /** How many walks beyond the first it takes to visit all positions. */
  static Measure subtours(ShiftedCell[] successors, boolean allowsLoops) {
    boolean[] seen = new boolean[successors.length];
    return new Measure(
        ShiftedCell.cells(successors),
        successors.length,
        () -> {
          Arrays.fill(seen, false);
          int walks = 0;
          for (int first = 0; first < seen.length; first++) {
            boolean isLeftOut = allowsLoops && successors[first].value() == first + 1;
            walks += seen[first] || isLeftOut ? 0 : 1;
            for (int at = first; at >= 0 && at < seen.length && !seen[at]; ) {
              seen[at] = true;
              at = (int) successors[at].value() - 1;
            }
          }
          return Math.max(0, walks - 1);
        });
  }

  static Measure lexical(ShiftedCell[] xs, ShiftedCell[] ys, boolean isStrict) {
    return new Measure(
        ShiftedCell.cells(xs, ys),
        2 + xs.length / 4,
        () -> {
          for (int k = 0; k < xs.length; k++) {
            if (xs[k].value() != ys[k].value()) {
              return xs[k].value() < ys[k].value() ? 0 : 1;
            }
          }
          return isStrict ? 1 : 0;
        });
  }

  /** How many of the values occur no later than the one before them first does. */
  static Measure precedence(ShiftedCell[] values, ShiftedCell[] list) {
    return new Measure(
        ShiftedCell.cells(values, list),
        1 + (long) values.length * list.length / 4,
        () -> {
          int early = 0;
          int previous = -1;
          for (ShiftedCell value : values) {
            int first = 0;
            while (first < list.length && list[first].value() != value.value()) {
              first++;
            }
            early += first < list.length && first <= previous ? 1 : 0;
            previous = first;
          }
          return early;
        });
  }

  /** The fewest symbols to change so that an automaton accepts the word. */
  static Measure regular(ShiftedCell[][] rows) {
    Map<Double, Integer> numbers = new HashMap<>();
    ToIntFunction<ShiftedCell> state =
        name -> numbers.computeIfAbsent(name.value(), unused -> numbers.size());
    int start = state.applyAsInt(rows[1][0]);
    int[] accepting = Arrays.stream(rows[2]).mapToInt(state).toArray();
    int[] from = Arrays.stream(rows).skip(3).map(row -> row[0]).mapToInt(state).toArray();
    int[] to = Arrays.stream(rows).skip(3).map(row -> row[2]).mapToInt(state).toArray();
    double[] symbols = Arrays.stream(rows).skip(3).mapToDouble(row -> row[1].value()).toArray();
    ShiftedCell[] word = rows[0];
    int[][] changes = new int[2][numbers.size()];
    int never = word.length + 1;
    return new Measure(
        ShiftedCell.cells(word),
        2 + (long) word.length * from.length / 2,
        () -> {
          Arrays.fill(changes[0], never);
          changes[0][start] = 0;
          for (int k = 0; k < word.length; k++) {
            int[] before = changes[k & 1];
            int[] after = changes[1 - (k & 1)];
            double symbol = word[k].value();
            Arrays.fill(after, never);
            for (int t = 0; t < from.length; t++) {
              after[to[t]] =
                  Math.min(after[to[t]], before[from[t]] + (symbols[t] == symbol ? 0 : 1));
            }
          }
          int least = never;
          for (int last : accepting) {
            least = Math.min(least, changes[word.length & 1][last]);
          }
          return least;
        });
  }

  /** The energy above the capacity. The rows are those of {@code cumulative}. */
  static Measure overload(ShiftedCell[][] rows) {
    int tasks = rows[0].length;
    ShiftedCell capacity = rows[rows.length - 1][0];
    // An event is its time, above the bits of its number: twice the task, plus one for its end.
    long[] events = new long[2 * tasks];
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(events.length);
    return new Measure(
        ShiftedCell.cells(rows),
        2L * SORT_EFFORT * tasks,
        () -> {
          for (int task = 0; task < tasks; task++) {
            long start = (long) rows[0][task].value();
            events[2 * task] = (start << bits) + 2L * task;
            events[2 * task + 1] = ((start + (long) rows[1][task].value()) << bits) + 2L * task + 1;
          }
          Arrays.sort(events);
          double load = 0;
          double excess = 0;
          for (int k = 0; k + 1 < events.length; k++) {
            int event = (int) (events[k] & ((1L << bits) - 1));
            double presence = rows.length > 4 ? rows[3][event / 2].value() : 1;
            load += (event % 2 == 0 ? presence : -presence) * rows[2][event / 2].value();
            double length = (double) ((events[k + 1] >> bits) - (events[k] >> bits));
            excess += Math.max(0, load - capacity.value()) * length;
          }
          return excess;
        });
  }
}
