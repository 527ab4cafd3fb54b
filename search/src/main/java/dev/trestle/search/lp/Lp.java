package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Inequality.opposite;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Reason;
import dev.trestle.fd.learning.SumReason;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A linear programme whose column bounds follow the search. Floating point only guides the search:
 * a node is pruned by a safe bound (Neumaier and Shcherbina, 2004) or by {@link ExactLp}, and the
 * bounds that the proof uses become its reason.
 */
public final class Lp {
  /**
   * A solve that takes more pivots than this, plus so many for each row and column, is given up as
   * cycling.
   */
  private static final int FREE_PIVOTS = 2000;

  private static final int PIVOTS_PER_LINE = 20;

  /** More than the relative error of the few operations that make the weight of a bound. */
  private static final double ROUNDING_MARGIN = 1e-12;

  /** In place of a view: the cutoff does not depend on a variable of the search. */
  static final int NO_VIEW = -1;

  /** The slack of a reason is counted in so many units. */
  private static final double UNITS = 0x1p30;

  /** A bound whose loss takes less than this part of the slack is left out at once. */
  private static final double NEGLIGIBLE = 1e-4;

  /** An objective this near the cutoff, relatively, may be a tie. */
  private static final double TIE = 1e-9;

  /** A basis to come back to, with the rows that it is for. */
  public static final class SavedBasis {
    private final Lp owner;
    private final List<LpRow> rows;
    private final int[] basic;

    private SavedBasis(Lp owner, List<LpRow> rows, int[] basic) {
      this.owner = owner;
      this.rows = rows;
      this.basic = basic;
    }

    public int size() {
      return basic.length;
    }
  }

  public final Columns columns;

  /** The list is replaced, and never changed. */
  List<LpRow> rows;

  FloatSimplex simplex;
  Ending ending = Ending.UNFINISHED;
  public final ExactLp exact;

  private final EventLog log;
  private final Statistics statistics;
  private final int width;
  private final double[] costs;
  private final IntList guarded = new IntList();

  // The columns whose bounds events have narrowed, in order. The two trailed counts say how many
  // of them, and how many of the events seen, backtracking has not undone.
  private final IntList narrowed = new IntList();
  private final TrailedLong standing;
  private final TrailedLong seenEvents;

  private final boolean perturbs;
  private boolean isPerturbed;
  private int seenNarrowings;
  private boolean restsOnCutoff;
  private long charged;
  private long chargedPivots;

  /**
   * Minimises the objective of the columns' programme.
   *
   * @param perturbs whether to perturb the costs against degeneracy
   */
  Lp(Columns columns, List<LpRow> rows, boolean perturbs) {
    this.columns = columns;
    this.rows = rows;
    this.perturbs = perturbs;
    log = columns.log;
    statistics = log.store().engine().statistics();
    standing = new TrailedLong(log.store().engine().trail(), 0);
    seenEvents = new TrailedLong(log.store().engine().trail(), 0);
    width = columns.size();
    exact = new ExactLp(this, columns);
    simplex = new FloatSimplex(matrix(rows), width, log.store().engine());
    BitSet binaries = new BitSet();
    for (int j = 0; j < width; j++) {
      binaries.set(j, columns.term(j) != Columns.REAL && columns.atRoot(j).width() <= 1);
    }
    simplex.setBinaries(binaries);
    costs = new double[width];
    columns
        .program
        .objective()
        .addends()
        .forEach(addend -> costs[addend.variable().index()] = addend.coefficient().doubleValue());
    reload();
  }

  public static SparseMatrix matrix(List<LpRow> rows) {
    int entries = 0;
    for (LpRow row : rows) {
      entries += row.columns.length;
    }
    SparseMatrix matrix = new SparseMatrix(entries);
    for (LpRow row : rows) {
      matrix.addLine(row.columns, row.coefficients);
    }
    return matrix;
  }

  public List<LpRow> rows() {
    return rows;
  }

  /** It is replaced whenever the rows are. */
  public FloatSimplex simplex() {
    return simplex;
  }

  /** Gives the simplex its costs and all its bounds. */
  public void reload() {
    simplex.setCosts(costs);
    for (int j = 0; j < width; j++) {
      if (columns.term(j) == Columns.REAL) {
        // Implied bounds would only make the simplex degenerate, but they keep safe bounds finite.
        Interval given = columns.program.bounds(j).enclosure();
        simplex.setBounds(j, given.low(), given.high());
        simplex.setSafeBounds(j, columns.atRoot(j).low(), columns.atRoot(j).high());
      } else {
        simplex.setBounds(j, columns.atRoot(j).low(), columns.atRoot(j).high());
      }
    }
    simplex.setPerturbed(perturbs);
    isPerturbed = perturbs;
    for (int j = 0; j < width; j++) {
      if (columns.term(j) != Columns.REAL) {
        load(j);
      }
    }
    loadRows();
  }

  private void load(int j) {
    simplex.setBounds(j, columns.low(j), columns.high(j));
  }

  private void loadRows() {
    guarded.clear();
    for (int i = 0; i < rows.size(); i++) {
      LpRow row = rows.get(i);
      row.position = i;
      simplex.setBounds(width + i, row.enclosure.low(), row.enclosure.high());
      if (!row.isGlobal()) {
        guarded.add(i);
      }
    }
  }

  /** Loads the bounds that have changed since the last call, by events or by their undoing. */
  void follow() {
    if (seenNarrowings != columns.narrowings()) {
      seenNarrowings = columns.narrowings();
      for (int j = 0; j < width; j++) {
        if (columns.term(j) == Columns.REAL) {
          simplex.setSafeBounds(j, columns.atRoot(j).low(), columns.atRoot(j).high());
        }
      }
    }
    while (narrowed.size() > standing.getInt()) {
      load(narrowed.removeLast());
    }
    log.allTermsSince(
        seenEvents.getInt(),
        term -> {
          int j = columns.find(term);
          if (j >= 0) {
            narrowed.add(j);
            load(j);
          }
          return true;
        });
    standing.set(narrowed.size());
    seenEvents.set(log.size());
    for (int k = 0; k < guarded.size(); k++) {
      LpRow row = rows.get(guarded.get(k));
      Interval range = row.holds(log) ? row.enclosure : Interval.ALL;
      simplex.setBounds(width + guarded.get(k), range.low(), range.high());
    }
  }

  /**
   * Solves within the present bounds. It may stop early above the cutoff, which leaves out the
   * constant.
   */
  public Ending solve(double cutoff, int maxSteps) {
    return solve(cutoff, maxSteps, perturbs);
  }

  private Ending solve(double cutoff, int maxSteps, boolean perturbed) {
    if (perturbed != isPerturbed) {
      simplex.setPerturbed(perturbed);
      isPerturbed = perturbed;
    }
    follow();
    chargedPivots = statistics.pivots();
    ending =
        simplex.solve(
            cutoff, Math.min(maxSteps, FREE_PIVOTS + PIVOTS_PER_LINE * (width + rows.size())));
    statistics.add(Counter.LP_SOLVES, 1);
    charge();
    return ending;
  }

  /** Solves for other costs, which stay until it is reloaded. */
  public Ending solveFor(double[] otherCosts) {
    simplex.setCosts(otherCosts);
    return solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE, isPerturbed);
  }

  /** Solves again to the end, for the true costs and on fresh factors. */
  Ending polish() {
    simplex.refresh();
    return solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE, false);
  }

  /** Adds the work of the simplex since the last call to that of the search. */
  public void charge() {
    statistics.add(Counter.LP_PIVOTS, statistics.pivots() - chargedPivots);
    chargedPivots = statistics.pivots();
    long events = simplex.work() / FloatSimplex.STEPS_PER_UNIT;
    log.chargeClocked(events - charged + 4);
    charged = events;
  }

  /** The values of the columns after the last solve. */
  public double[] point() {
    double[] values = new double[width];
    simplex.readValues(values);
    return values;
  }

  public boolean isOptimal() {
    return ending == Ending.OPTIMAL;
  }

  /** Whether the last solve seems to have reached the cutoff, or found no solution. */
  public boolean seemsPruned(double cutoff) {
    return ending == Ending.INFEASIBLE
        || ending == Ending.CUT_OFF
        || (ending == Ending.OPTIMAL
            && simplex.trueObjective() > cutoff - TIE * (1 + Math.abs(simplex.objective())));
  }

  double safeBound() {
    restsOnCutoff = true;
    return simplex.safeBound();
  }

  /**
   * By how much the LP is safely above the cutoff, or safely infeasible. Zero or less if neither is
   * proved.
   */
  double safeExcess(double cutoff) {
    double excess = ending == Ending.INFEASIBLE ? simplex.safeInfeasibility() : 0;
    restsOnCutoff = !(excess > 0);
    if (ending != Ending.INFEASIBLE) {
      return Rounding.addDown(simplex.safeBound(), -cutoff);
    }
    return restsOnCutoff && Double.isFinite(cutoff)
        ? Rounding.addDown(simplex.safeBoundAlongRay(cutoff), -cutoff)
        : excess;
  }

  /**
   * The bounds that the last safe bound rests on. Each is loosened or left out for as long as the
   * safe bound falls by less than a slack in all, which gives a shorter clause. Each weight is
   * rounded up and the slack down, so the bound falls by no more than is counted.
   *
   * @param cutoffView the view whose lower bound lowers the cutoff, unit for unit, or {@link
   *     #NO_VIEW}
   */
  Reason reason(double slack, int cutoffView) {
    Reason reason = log.newReason();
    for (int k = 0; k < guarded.size(); k++) {
      int i = guarded.get(k);
      if (simplex.rates().rate(width + i, false) > 0 || simplex.rates().rate(width + i, true) > 0) {
        rows.get(i).explain(reason);
      }
    }
    SumReason sum = reason.sum();
    double left = UNITS - 2;
    double unitsPerRate = UNITS / slack * (1 + ROUNDING_MARGIN);
    for (int slot = 0; slot < 2 * width; slot++) {
      int j = slot / 2;
      boolean upper = slot % 2 == 1;
      int own = columns.term(j);
      double rate = own == Columns.REAL ? 0 : simplex.rates().rate(j, upper);
      int term = upper ? opposite(own) : own;
      long distance = rate > 0 ? Inequality.least(log, term) - log.rootLeast(term) : 0;
      double loss = Math.ceil(rate * unitsPerRate * (double) distance);
      if (distance > 0 && columns.isClamped(j)) {
        // Its bound at the root may stand for infinity, so it cannot be loosened toward that.
        reason.viewAtLeast(term, log.bound(term));
      } else if (distance > 0 && loss <= NEGLIGIBLE * left) {
        left -= loss;
      } else if (distance > 0) {
        sum.term(term, weight(rate * unitsPerRate));
      }
    }
    if (cutoffView >= 0 && restsOnCutoff) {
      sum.term(cutoffView, weight(unitsPerRate));
    }
    sum.finish((long) left);
    log.charge(width / 6);
    return reason;
  }

  /** The same, except that at the root nothing needs a reason. */
  Reason reasonBelowRoot(double slack, int cutoffView) {
    return log.level() > 0 ? reason(slack, cutoffView) : allDecisions();
  }

  /** The weakest reason, which costs nothing to build. */
  Reason allDecisions() {
    Reason decisions = log.newReason();
    decisions.giveUp();
    return decisions;
  }

  private static long weight(double units) {
    return (long) Math.ceil(Math.min(units, UNITS));
  }

  public boolean isSlack(LpRow row) {
    return simplex.basisStatus(width + row.position) == 0;
  }

  /** Replaces the rows, and keeps the basis. Only a row that {@link #isSlack} may go. */
  public void setRows(List<LpRow> chosen) {
    int[] origins = new int[chosen.size()];
    for (int i = 0; i < origins.length; i++) {
      origins[i] = chosen.get(i).position;
    }
    rows.forEach(row -> row.position = -1);
    rows = chosen;
    charged -= simplex.work() / FloatSimplex.STEPS_PER_UNIT;
    simplex = simplex.withRows(matrix(chosen), origins);
    loadRows();
  }

  public SavedBasis basis() {
    return new SavedBasis(this, rows, simplex.basis());
  }

  /**
   * Goes back to a basis. The rows that were tight then come back too. One of another LP is
   * ignored: a node may have been in the hands of another thread.
   */
  @SuppressWarnings("ReferenceEquality")
  public void restore(SavedBasis basis) {
    if (basis.owner != this) {
      return;
    }
    if (basis.rows == rows) {
      simplex.setBasis(basis.basic);
      return;
    }
    BitSet slack = new BitSet();
    int[] structural = Arrays.stream(basis.basic).filter(j -> j < width).toArray();
    Arrays.stream(basis.basic).filter(j -> j >= width).forEach(j -> slack.set(j - width));
    List<LpRow> tight =
        IntStream.range(0, basis.rows.size())
            .filter(i -> !slack.get(i))
            .mapToObj(basis.rows::get)
            .toList();
    List<LpRow> missing = tight.stream().filter(row -> row.position < 0).toList();
    if (!missing.isEmpty()) {
      missing.forEach(LpRow::comeBack);
      setRows(Stream.concat(rows.stream(), missing.stream()).toList());
    }
    slack.set(0, rows.size());
    slack.clear(rows.size(), Math.max(rows.size(), slack.length()));
    tight.forEach(row -> slack.clear(row.position));
    simplex.setBasis(
        IntStream.concat(Arrays.stream(structural), slack.stream().map(i -> width + i)).toArray());
  }
}
