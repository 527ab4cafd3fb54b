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
 * The pool of lazy rows and cuts. Only the rows that have lately been tight are in the LP. The
 * others wait here, and come back when a point violates them.
 */
public final class RowPool {
  // How far a point must be from a row of the model, and from a cut, for it to enter the LP.
  private static final double LEAST_DISTANCE = 1e-6;
  private static final double LEAST_CUT_DISTANCE = 100 * LEAST_DISTANCE;

  /** The age at which a row leaves doubles at most so often. */
  private static final int MAX_DOUBLINGS = 8;

  /** The LP is rebuilt just to drop rows once one row in so many is too old. */
  private static final int CROWDING = 8;

  final Lp lp;

  /** Null if the model is piecewise linear. */
  public final SmoothTerms.@Nullable Approximation approximation;

  public final ProductColumns products;

  /** The rows of the model that may leave the LP. */
  private final List<LpRow> lazy = new ArrayList<>();

  private final List<LpRow> cuts = new ArrayList<>();
  private final Columns columns;
  private final LpOptions options;
  private long solves;

  RowPool(
      Presolved presolved,
      Columns columns,
      @Nullable RealConstraints reals,
      @Nullable Hulls hulls,
      Set<Integer> expanded,
      boolean isMostlyLinear,
      LpOptions options) {
    this.options = options;
    this.columns = columns;
    List<LpRow> rows =
        new Linearization(presolved, columns, options)
            .build(reals == null ? List.of() : reals.halves(), hulls, expanded);
    products = new ProductColumns(presolved, columns);
    approximation = reals == null ? null : reals.approximation(columns);
    boolean many =
        rows.stream().filter(row -> !row.removable).count() > options.maxPermanentRows()
            && !isMostlyLinear;
    boolean few =
        isMostlyLinear
            && rows.size() < Math.max(options.maxPermanentRows() / 4, 2 * columns.size());
    for (LpRow row : rows) {
      // A small linear model keeps all its rows in the LP, and a large mixed one only its
      // equations.
      row.removable = !few && (row.removable || (many && !row.range.isPoint()));
      columns.log.charge(40L * row.columns.length);
      if (row.removable) {
        lazy.add(row);
      }
    }
    lp = new Lp(columns, rows.stream().filter(row -> !row.removable).toList(), true);
  }

  /** The rows of the model that are outside the LP. */
  public List<LpRow> inactive() {
    return lazy.stream().filter(row -> row.position < 0).toList();
  }

  /** The rows of the model outside the LP that a point violates most. */
  public List<LpRow> violatedRows(double[] point) {
    return violated(lazy, point);
  }

  /**
   * The planes of non-linear terms and of squares that a point violates. They are made anew, and
   * not kept.
   */
  public List<LpRow> planes(double[] point) {
    List<LpRow> found = products.secants(point);
    found.addAll(approximation == null ? List.of() : approximation.planes(point));
    return found;
  }

  public List<LpRow> violatedCuts(double[] point) {
    return violated(cuts, point);
  }

  private List<LpRow> violated(List<LpRow> rows, double[] point) {
    List<LpRow> found = new ArrayList<>();
    long entries = 0;
    for (LpRow row : rows) {
      if (row.position < 0 && row.holds(columns.log)) {
        entries += 8 + row.columns.length;
        if (row.distance(point) > (row.isCut ? LEAST_CUT_DISTANCE : LEAST_DISTANCE)) {
          found.add(row);
        }
      }
    }
    columns.log.charge(entries / 30);
    if (found.size() > options.maxAddedRows()) {
      IdentityHashMap<LpRow, Double> distances = new IdentityHashMap<>();
      found.forEach(row -> distances.put(row, -row.distance(point)));
      found.sort(Comparator.comparing(distances::get));
    }
    List<LpRow> chosen = found.subList(0, Math.min(found.size(), options.maxAddedRows()));
    chosen.forEach(LpRow::comeBack);
    return chosen;
  }

  /** Keeps some cuts, and forgets the oldest that are not in use if there are too many. */
  public List<LpRow> adopt(List<LpRow> found) {
    if (cuts.size() > options.maxPooledCuts()) {
      cuts.subList(0, cuts.size() / 2).removeIf(row -> row.position < 0);
    }
    found.forEach(row -> row.isCut = true);
    cuts.addAll(found);
    columns.log.store().engine().statistics().add(Counter.CUTS, found.size());
    return found;
  }

  /** Ages each row of the LP that is slack, and returns how many are now too old. */
  public int age(int maxAge) {
    int stale = 0;
    for (LpRow row : lp.rows) {
      row.age = lp.isSlack(row) ? row.age + 1 : 0;
      stale += isStale(row, maxAge) ? 1 : 0;
    }
    return stale;
  }

  private boolean isStale(LpRow row, int maxAge) {
    return row.removable
        && row.age >= (long) maxAge << Math.min(Math.max(0, row.returns - 1), MAX_DOUBLINGS)
        && lp.isSlack(row);
  }

  /** Adds rows to the LP, and takes out those that are too old. */
  public void renew(List<LpRow> added, int maxAge) {
    List<LpRow> kept = new ArrayList<>();
    for (LpRow row : lp.rows) {
      if (!isStale(row, maxAge)) {
        kept.add(row);
      }
    }
    kept.addAll(added);
    if (!added.isEmpty() || kept.size() < lp.rows.size()) {
      lp.setRows(kept);
    }
  }

  public void renew(List<LpRow> added) {
    renew(added, options.maxAge());
  }

  /**
   * After a solve at a node, adds violated rows and drops old ones. Returns whether the LP has
   * changed and must be solved again.
   */
  boolean renewAtNode(double[] point, boolean mayAdd, boolean mayAddPlanes) {
    List<LpRow> violated = new ArrayList<>(mayAdd ? violatedRows(point) : List.of());
    violated.addAll(mayAddPlanes ? planes(point) : List.of());
    boolean isCrowded =
        ++solves % options.solvesPerAgeing() == 0
            && CROWDING * age(options.maxAge()) > lp.rows.size();
    if (violated.isEmpty() && !(isCrowded && mayAdd)) {
      return false;
    }
    renew(violated);
    return true;
  }

  /**
   * At the root, takes the fixed columns out of all rows, and drops the rows that are then
   * redundant.
   */
  public void simplify() {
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
