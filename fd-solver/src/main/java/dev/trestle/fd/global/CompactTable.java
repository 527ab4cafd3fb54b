package dev.trestle.fd.global;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedLong;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The table constraint: the variables form one of some rows. It is domain consistent, by the
 * Compact-Table algorithm (Demeulenaere et al., 2016).
 */
public final class CompactTable extends ListPropagator implements Restatable, Explainer {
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

  /** A table with more cells is not turned into clauses. */
  private static final int MAX_RESTATED_CELLS = 50_000;

  private final List<long[]> rows;
  private final LiveRows live;

  /** For each variable, first the supports of the values that it had after the last run. */
  private final Support[][] supports;

  private final TrailedLong[] sizes;

  private CompactTable(List<IntVariable> columns, List<long[]> rows) {
    super(Priority.LINEAR, Event.DOMAIN, columns, List.of());
    Trail trail = variables[0].store().engine().trail();
    this.rows = rows;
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

  /**
   * Invalidates the rows that a variable no longer allows. It goes through the removed values or
   * the remaining ones, whichever are fewer.
   */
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
      } else if (remove(x, support.value)) {
        retire(x, i);
      } else {
        return false;
      }
    }
    return true;
  }

  private boolean remove(int x, long value) {
    variables[x].store().setPayload(x);
    return variables[x].remove(value);
  }

  private void retire(int x, int position) {
    int last = sizes[x].getInt() - 1;
    Support support = supports[x][position];
    supports[x][position] = supports[x][last];
    supports[x][last] = support;
    sizes[x].set(last);
  }

  @Override
  public boolean restate(FlatModel model) {
    List<long[]> left = new ArrayList<>();
    Set<LongBuffer> distinct = new HashSet<>();
    for (int row = 0; row < rows.size(); row++) {
      if (live.contains(row) && distinct.add(LongBuffer.wrap(rows.get(row)))) {
        left.add(rows.get(row));
      }
    }
    int[] open =
        IntStream.range(0, variables.length).filter(x -> !variables[x].isFixed()).toArray();
    if (open.length == 2 && variables[open[0]].size() == left.size()) {
      Map<Long, Long> images = new HashMap<>();
      left.forEach(row -> images.put(row[open[0]], row[open[1]]));
      model.function(
          variables[open[0]], variables[open[1]], value -> requireNonNull(images.get(value)));
      return true;
    }
    double cells = (double) left.size() * open.length;
    if (cells > MAX_RESTATED_CELLS || !model.affords(cells)) {
      return false;
    }
    // With two columns, a value is supported by values of the other column. With more, each row
    // gets a literal.
    int[] chosen = new int[left.size()];
    Arrays.setAll(chosen, row -> open.length > 2 ? model.literals().fresh() : Literals.TRUE);
    for (int k = 0; k < open.length; k++) {
      IntVariable column = variables[open[k]];
      int other = open[open.length - 1 - k];
      Map<Long, IntList> byValue = new TreeMap<>();
      for (int row = 0; row < chosen.length; row++) {
        long value = left.get(row)[open[k]];
        byValue
            .computeIfAbsent(value, unused -> new IntList())
            .add(
                open.length > 2
                    ? chosen[row]
                    : model.equal(variables[other], left.get(row)[other]));
      }
      byValue.forEach(
          (value, supporters) -> {
            if (open.length > 2) {
              model.partition(model.equal(column, value), supporters);
            } else {
              model.requireSupport(model.equal(column, value), supporters);
            }
          });
    }
    return true;
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    for (Support support : supports[payload]) {
      if (support.value == atom.value()) {
        explainInvalidRows(support.rows.clone(), payload, reason);
      }
    }
  }

  @Override
  public void explainFailure(int payload, Reason reason) {
    long[] all = new long[live.wordCount()];
    Arrays.fill(all, -1L);
    explainInvalidRows(all, -1, reason);
  }

  /**
   * Explains why some rows are invalid, by a removed value of each. Values removed at the root are
   * tried first, since they add nothing to a reason.
   */
  private void explainInvalidRows(long[] unexplained, int skipped, Reason reason) {
    for (int pass = 0; pass < 2; pass++) {
      for (int x = 0; x < variables.length; x++) {
        boolean fixed = pass == 1 && reason.wasFixed(variables[x]);
        for (int k = 0; x != skipped && k < supports[x].length; k++) {
          Support support = supports[x][k];
          boolean gone =
              pass == 0
                  ? reason.lackedAtRoot(variables[x], support.value)
                  : !reason.had(variables[x], support.value);
          if (gone && strikeOut(unexplained, support.rows) && pass == 1) {
            reason.atom(
                fixed
                    ? new Atom(variables[x], Relation.EQ, reason.min(variables[x]))
                    : new Atom(variables[x], Relation.NE, support.value));
          }
        }
      }
    }
  }

  /** Removes some rows from a set, and returns whether it held any of them. */
  private static boolean strikeOut(long[] set, long[] struck) {
    long any = 0;
    for (int word = 0; word < set.length; word++) {
      any |= set[word] & struck[word];
      set[word] &= ~struck[word];
    }
    return any != 0;
  }
}
