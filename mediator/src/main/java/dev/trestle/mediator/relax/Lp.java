package dev.trestle.mediator.relax;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.fd.learning.SumReason;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A linear programme whose bounds follow the search. Floating point steers. A node is pruned only
 * by a safe bound or by exact arithmetic, and the bounds that the proof uses are its reason.
 */
final class Lp {
  /** The slack of a reason is counted in so many units. */
  private static final double UNITS = 0x1p30;

  /** A bound whose loss takes less than this part of the slack is left out at once. */
  private static final double NEGLIGIBLE = 1e-4;

  /** An objective this near the cutoff, relatively, may be a tie. */
  private static final double TIE = 1e-8;

  final Columns columns;
  final List<LpRow> rows;
  final SparseMatrix matrix = new SparseMatrix();
  final FloatSimplex simplex;

  private final EventLog log;
  private final Statistics statistics;
  private final int width;
  private final double[] costs;
  private final long sweep;
  private @Nullable Certifier certifier;
  private Ending ending = Ending.UNFINISHED;

  /** The objective is that of the columns' programme. */
  Lp(Columns columns, List<LpRow> rows) {
    this.columns = columns;
    this.rows = rows;
    log = columns.log;
    statistics = log.store().engine().statistics();
    width = columns.size();
    long entries = 0;
    for (LpRow row : rows) {
      for (int k = 0; k < row.columns.length; k++) {
        matrix.add(row.columns[k], row.coefficients[k]);
      }
      matrix.endLine();
      entries += row.columns.length;
    }
    sweep = (entries + 3L * (width + rows.size())) / 24;
    log.charge(6 * sweep);
    simplex = new FloatSimplex(matrix, width, log.store().engine());
    costs = new double[width];
    columns
        .program
        .objective()
        .addends()
        .forEach(addend -> costs[addend.variable().index()] = addend.coefficient().doubleValue());
    reload();
  }

  /** Gives the simplex its costs, and the bounds that never change. */
  private void reload() {
    simplex.setCosts(costs);
    for (int j = 0; j < width; j++) {
      if (columns.term(j) == Columns.REAL) {
        // Implied bounds would only make the simplex degenerate, but they keep safe bounds finite.
        Interval given = columns.program.bounds(j).enclosure();
        simplex.setBounds(j, given.low(), given.high());
        simplex.setSafeBounds(j, columns.atRoot(j).low(), columns.atRoot(j).high());
      }
    }
    loadBounds();
    simplex.perturbCosts();
  }

  private void loadBounds() {
    for (int j = 0; j < width; j++) {
      int term = columns.term(j);
      if (term != Columns.REAL) {
        simplex.setBounds(
            j, (double) Inequality.least(log, term), (double) Inequality.greatest(log, term));
      }
    }
    for (int i = 0; i < rows.size(); i++) {
      Interval range = log.literals().isTrue(rows.get(i).guard) ? rows.get(i).range : Interval.ALL;
      simplex.setBounds(width + i, range.low(), range.high());
    }
  }

  /**
   * Solves within the present bounds. It may stop early above the cutoff, which leaves out the
   * constant.
   */
  Ending solve(double cutoff, int maxSteps) {
    long pivots = statistics.pivots();
    loadBounds();
    ending =
        simplex.solve(
            cutoff + TIE * (1 + Math.abs(cutoff)),
            Math.min(maxSteps, 2000 + 20 * (width + rows.size())));
    statistics.add(Counter.LP_SOLVES, 1);
    chargeSince(pivots);
    return ending;
  }

  /** Counts the work of a solve, and of the pivots since there were so many. */
  void chargeSince(long pivots) {
    statistics.add(Counter.LP_PIVOTS, statistics.pivots() - pivots);
    log.charge(
        2 * sweep
            + (statistics.pivots() - pivots) * (20 + (5L * rows.size() + width) / 16 + sweep / 8));
  }

  /** Whether the last solve seems to have reached the cutoff, or found no solution. */
  boolean seemsPruned(double cutoff) {
    return ending == Ending.INFEASIBLE
        || ending == Ending.CUT_OFF
        || (ending == Ending.OPTIMAL
            && simplex.objective() > cutoff - TIE * (1 + Math.abs(simplex.objective())));
  }

  /**
   * The reason why there is no solution up to the cutoff, if floating point can safely give one.
   *
   * @param cutoffView the view whose lower bound the cutoff falls with, unit for unit, or -1
   */
  @Nullable Reason refuteSafely(double cutoff, int cutoffView) {
    boolean infeasible = ending == Ending.INFEASIBLE;
    double excess =
        infeasible ? simplex.safeInfeasibility() : Rounding.addDown(simplex.safeBound(), -cutoff);
    return excess > 0 ? reason(excess, infeasible ? -1 : cutoffView) : null;
  }

  /**
   * Right after a safe bound, the bounds that it rests on, loosened for as long as it falls by less
   * than a slack. Each weight is rounded up and the slack down, so it falls by no more than is
   * counted.
   */
  Reason reason(double slack, int cutoffView) {
    Reason reason = log.newReason();
    for (int i = 0; i < rows.size(); i++) {
      int guard = rows.get(i).guard;
      if (guard != Literals.TRUE
          && (simplex.safeRate(width + i, false) > 0 || simplex.safeRate(width + i, true) > 0)) {
        reason.literal(guard);
      }
    }
    SumReason sum = reason.sum();
    double left = UNITS - 2;
    double unitsPerRate = UNITS / slack * (1 + 1e-12);
    for (int slot = 0; slot < 2 * width; slot++) {
      int own = columns.term(slot >> 1);
      double rate = own == Columns.REAL ? 0 : simplex.safeRate(slot >> 1, slot % 2 == 1);
      int term = own ^ slot % 2;
      long distance = rate > 0 ? Inequality.least(log, term) - log.rootLeast(term) : 0;
      if (distance > 0) {
        double loss = Math.ceil(rate * unitsPerRate * (double) distance);
        if (loss <= NEGLIGIBLE * left) {
          left -= loss;
        } else {
          sum.term(term, weight(rate * unitsPerRate));
        }
      }
    }
    if (cutoffView >= 0) {
      sum.term(cutoffView, weight(unitsPerRate));
    }
    sum.finish((long) left);
    return reason;
  }

  private static long weight(double units) {
    return (long) Math.ceil(Math.min(units, UNITS));
  }

  /** Proves what the last solve suggests. The floating-point values are stale afterwards. */
  Certifier.Proof certify() {
    Certifier exact =
        certifier != null
            ? certifier
            : new Certifier(
                columns.program,
                rows.stream().map(row -> row.exact).toList(),
                simplex,
                log.store().engine().limits());
    certifier = exact;
    Range[] bounds = new Range[width + rows.size()];
    for (int j = 0; j < width; j++) {
      int term = columns.term(j);
      bounds[j] =
          term == Columns.REAL
              ? columns.program.bounds(j)
              : new Range(
                  Rational.of(Inequality.least(log, term)),
                  Rational.of(Inequality.greatest(log, term)));
    }
    for (int i = 0; i < rows.size(); i++) {
      bounds[width + i] =
          log.literals().isTrue(rows.get(i).guard) ? rows.get(i).exact.range() : Range.ALL;
    }
    Certifier.Proof proof = exact.certify(bounds, ending);
    statistics.add(Counter.EXACT_SOLVES, 1);
    log.charge(60 * sweep + 1000);
    if (exact.hasDisturbed()) {
      reload();
    }
    return proof;
  }

  /** The bounds and guards that the last exact optimum or refutation rests on. */
  Reason exactReason() {
    Certifier exact = requireNonNull(certifier);
    Reason reason = log.newReason();
    for (int j = 0; j < width; j++) {
      int term = columns.term(j) ^ (exact.boundUsed(j) < 0 ? 1 : 0);
      if (columns.term(j) == Columns.REAL || exact.boundUsed(j) == 0) {
        continue;
      }
      if (!Inequality.isLiteral(term)) {
        reason.viewAtLeast(term, log.bound(term));
      } else if (log.literals().isTrue(~term)) {
        reason.literal(~term);
      }
    }
    for (int i = 0; i < rows.size(); i++) {
      if (exact.boundUsed(width + i) != 0) {
        reason.literal(rows.get(i).guard);
      }
    }
    return reason;
  }

  /**
   * The same programme with other rows, from the same basis. Only a row whose slack is basic may
   * go.
   */
  Lp with(List<LpRow> kept, List<LpRow> added) {
    BitSet old = simplex.statuses();
    BitSet statuses = old.get(0, 2 * width);
    List<LpRow> all = new ArrayList<>(kept);
    all.addAll(added);
    for (int i = 0, position = 0; i < all.size(); i++, position++) {
      while (position < rows.size() && rows.get(position) != all.get(i)) {
        position++;
      }
      int status = position < rows.size() ? simplex.basisStatus(width + position) : 0;
      statuses.set(2 * (width + i) + Math.max(0, status), status >= 0);
    }
    Lp next = new Lp(columns, all);
    next.simplex.setStatuses(statuses);
    return next;
  }
}
