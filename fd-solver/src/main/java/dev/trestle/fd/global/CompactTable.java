package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedLong;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The variables form one of some rows. Domain consistent (Demeulenaere et al., 2016). */
public final class CompactTable extends ListPropagator {
  /** The rows in which a variable has one value, and the word in which one was last seen alive. */
  private static final class Support {
    final long value;
    final long[] rows;
    int residue;

    Support(long value, int words) {
      this.value = value;
      this.rows = new long[words];
    }
  }

  private final LiveRows live;

  /** For each variable, first the supports of the values that it had after the last run. */
  private final Support[][] supports;

  private final TrailedLong[] sizes;

  private CompactTable(List<IntVariable> columns, List<long[]> rows) {
    super(Priority.LINEAR, Event.DOMAIN, columns, List.of());
    Trail trail = variables[0].store().engine().trail();
    live = new LiveRows(trail, rows.size());
    supports = new Support[variables.length][];
    sizes = new TrailedLong[variables.length];
    for (int x = 0; x < variables.length; x++) {
      Map<Long, Support> byValue = new TreeMap<>();
      for (int row = 0; row < rows.size(); row++) {
        byValue.computeIfAbsent(rows.get(row)[x], value -> new Support(value, live.wordCount()))
                .rows[row / Long.SIZE] |=
            1L << row;
      }
      supports[x] = byValue.values().toArray(new Support[0]);
      sizes[x] = new TrailedLong(trail, supports[x].length);
    }
  }

  public static boolean post(List<IntVariable> columns, List<long[]> rows) {
    int[] twins = columns.stream().mapToInt(columns::indexOf).toArray();
    List<long[]> valid =
        rows.stream()
            .filter(
                row ->
                    IntStream.range(0, row.length)
                        .allMatch(x -> columns.get(x).contains(row[x]) && row[x] == row[twins[x]]))
            .toList();
    if (valid.isEmpty() || columns.isEmpty()) {
      return !valid.isEmpty();
    }
    CompactTable table = new CompactTable(columns, valid);
    columns.get(0).store().engine().post(table);
    return IntStream.range(0, columns.size())
        .allMatch(
            x ->
                columns
                    .get(x)
                    .restrict(
                        IntegerSet.of(
                            Arrays.stream(table.supports[x])
                                .map(support -> Span.of(support.value, support.value))
                                .toList())));
  }

  @Override
  protected Outcome propagate() {
    for (int x = 0; x < variables.length; x++) {
      if (variables[x].size() != sizes[x].get()) {
        dropRows(x);
      }
    }
    if (live.isEmpty()) {
      return Outcome.FAILED;
    }
    for (int x = 0; x < variables.length; x++) {
      if (sizes[x].get() > 1 && !dropValues(x)) {
        return Outcome.FAILED;
      }
    }
    return Outcome.FIXPOINT;
  }

  /** Works from the values that went or from those that are left, whichever are fewer. */
  private void dropRows(int x) {
    int before = sizes[x].getInt();
    for (int i = before - 1; i >= 0; i--) {
      if (!variables[x].contains(supports[x][i].value)) {
        retire(x, i);
      }
    }
    int after = sizes[x].getInt();
    boolean byRemaining = after < before - after;
    for (int i = byRemaining ? 0 : after; i < (byRemaining ? after : before); i++) {
      live.addToMask(supports[x][i].rows);
    }
    live.applyMask(byRemaining);
  }

  private boolean dropValues(int x) {
    for (int i = sizes[x].getInt() - 1; i >= 0; i--) {
      Support support = supports[x][i];
      int word = live.findAmong(support.rows, support.residue);
      if (word >= 0) {
        support.residue = word;
      } else if (variables[x].remove(support.value)) {
        retire(x, i);
      } else {
        return false;
      }
    }
    return true;
  }

  private void retire(int x, int position) {
    int last = sizes[x].getInt() - 1;
    Support support = supports[x][position];
    supports[x][position] = supports[x][last];
    supports[x][last] = support;
    sizes[x].set(last);
  }
}
