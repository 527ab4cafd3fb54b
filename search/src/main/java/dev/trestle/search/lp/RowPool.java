package dev.trestle.search.lp;

import dev.trestle.fd.flat.Presolved;
import dev.trestle.kernel.Counter;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All the rows of a relaxation, of which only those that have lately mattered are in its LP. The
 * others are left to propagation until a point violates them.
 */
final class RowPool {
  private static final double LEAST_DISTANCE = 1e-6;
  private static final int MAX_ADDED = 400;

  /** With more rows that are not clauses or guarded, even those must earn their place. */
  private static final int MAX_ESSENTIAL = 4000;

  private static final int MAX_CUTS = 5000;

  /** Below the root, the rows are looked at once in so many solves, and may be slack so often. */
  private static final int SOLVES_PER_LOOK = 8;

  private static final int PATIENCE = 6;

  final Lp lp;

  /** Null if the model is piecewise linear. */
  final @Nullable OuterApproximation approximation;

  /** The rows of the model that may leave the LP. */
  private final List<LpRow> lazy = new ArrayList<>();

  private final List<LpRow> cuts = new ArrayList<>();
  private final Columns columns;
  private long solves;

  RowPool(
      Presolved presolved,
      Columns columns,
      @Nullable RealConstraints reals,
      @Nullable Hulls hulls,
      Set<Integer> expanded,
      boolean isMostlyLinear) {
    this.columns = columns;
    List<LpRow> rows =
        new Linearization(presolved, columns)
            .build(reals == null ? List.of() : reals.halves(), hulls, expanded);
    approximation = reals == null ? null : reals.approximation(columns);
    boolean many =
        rows.stream().filter(row -> row.idle < 0).count() > MAX_ESSENTIAL && !isMostlyLinear;
    boolean few = isMostlyLinear && rows.size() < Math.max(MAX_ESSENTIAL / 4, 2 * columns.size());
    for (LpRow row : rows) {
      row.idle = few ? -1 : many && !row.range.isPoint() ? 0 : row.idle;
      columns.log.charge(40L * row.columns.length);
      if (row.idle == 0) {
        lazy.add(row);
      }
    }
    lp = new Lp(columns, rows.stream().filter(row -> row.idle < 0).toList(), true);
  }

  /** The rows of the model that are outside the LP. */
  List<LpRow> inactive() {
    return lazy.stream().filter(row -> row.position < 0).toList();
  }

  /** The rows of the model outside the LP that a point violates most. */
  List<LpRow> violatedRows(double[] point) {
    return violated(lazy, point);
  }

  /** The planes of non-linear terms that a point violates. They are made anew, and not kept. */
  List<LpRow> planes(double[] point) {
    return approximation == null ? List.of() : approximation.separate(point, Precision.USUAL);
  }

  List<LpRow> violatedCuts(double[] point) {
    return violated(cuts, point);
  }

  private List<LpRow> violated(List<LpRow> rows, double[] point) {
    List<LpRow> found = new ArrayList<>();
    long entries = 0;
    for (LpRow row : rows) {
      if (row.position < 0 && row.holds(columns.log)) {
        entries += 8 + row.columns.length;
        if (row.distance(point) > (row.isCut ? 100 * LEAST_DISTANCE : LEAST_DISTANCE)) {
          found.add(row);
        }
      }
    }
    columns.log.charge(entries / 30);
    if (found.size() > MAX_ADDED) {
      IdentityHashMap<LpRow, Double> distances = new IdentityHashMap<>();
      found.forEach(row -> distances.put(row, -row.distance(point)));
      found.sort(Comparator.comparing(distances::get));
    }
    List<LpRow> chosen = found.subList(0, Math.min(found.size(), MAX_ADDED));
    chosen.forEach(LpRow::comeBack);
    return chosen;
  }

  /** Keeps some cuts, and forgets the oldest that are not in use if there are too many. */
  List<LpRow> adopt(List<LpRow> found) {
    if (cuts.size() > MAX_CUTS) {
      cuts.subList(0, cuts.size() / 2).removeIf(row -> row.position < 0);
    }
    found.forEach(row -> row.isCut = true);
    cuts.addAll(found);
    columns.log.store().engine().statistics().add(Counter.CUTS, found.size());
    return found;
  }

  /**
   * Counts one more look for each row that is slack. Returns how many have outstayed a patience.
   */
  int age(int patience) {
    int stale = 0;
    for (LpRow row : lp.rows) {
      row.idle = row.idle < 0 ? -1 : lp.isSlack(row) ? row.idle + 1 : 0;
      stale += isStale(row, patience) ? 1 : 0;
    }
    return stale;
  }

  private boolean isStale(LpRow row, int patience) {
    return row.idle >= (long) patience << Math.min(Math.max(0, row.returns - 1), 8)
        && lp.isSlack(row);
  }

  /** Adds rows to the LP, and takes out those that have been slack for so many looks. */
  void renew(List<LpRow> added, int patience) {
    List<LpRow> kept = new ArrayList<>();
    for (LpRow row : lp.rows) {
      if (!isStale(row, patience)) {
        kept.add(row);
      }
    }
    kept.addAll(added);
    if (!added.isEmpty() || kept.size() < lp.rows.size()) {
      lp.setRows(kept);
    }
  }

  void renew(List<LpRow> added) {
    renew(added, PATIENCE);
  }

  /**
   * After a solve that ended at a point. Returns whether the LP has other rows, and needs another.
   */
  boolean renewAtNode(double[] point, boolean mayAdd, boolean mayAddPlanes) {
    List<LpRow> violated = new ArrayList<>(mayAdd ? violatedRows(point) : List.of());
    violated.addAll(mayAddPlanes ? planes(point) : List.of());
    boolean isCrowded = ++solves % SOLVES_PER_LOOK == 0 && 8 * age(PATIENCE) > lp.rows.size();
    if (violated.isEmpty() && !(isCrowded && mayAdd)) {
      return false;
    }
    renew(violated);
    return true;
  }

  /**
   * At the root, takes the fixed columns out of all rows, and lets go of those that then say
   * nothing.
   */
  void simplify() {
    Interval[] given = new Interval[columns.size()];
    for (int j = 0; j < given.length; j++) {
      given[j] =
          columns.term(j) == Columns.REAL
              ? columns.program.bounds(j).enclosure()
              : columns.atRoot(j);
    }
    Set<LpRow> rows = new LinkedHashSet<>(lp.rows);
    rows.addAll(lazy);
    rows.addAll(cuts);
    rows.forEach(row -> row.dropFixed(given));
    lazy.removeIf(row -> row.seemsRedundant(given));
    cuts.removeIf(row -> row.seemsRedundant(given));
    lp.setRows(
        lp.rows.stream().filter(row -> !lp.isSlack(row) || !row.seemsRedundant(given)).toList());
  }
}
