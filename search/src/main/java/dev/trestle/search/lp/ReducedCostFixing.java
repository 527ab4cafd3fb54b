package dev.trestle.search.lp;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import org.jspecify.annotations.Nullable;

/**
 * Reduced-cost fixing: an integer cannot move so far from its bound that its reduced cost alone
 * would take the objective past the cutoff.
 */
final class ReducedCostFixing {
  /** The reserve is at least this part of the objective, so that it is never zero. */
  private static final double LEAST_RESERVE = 1e-7;

  private final LpObjective cost;
  private final LpOptions options;
  private final EventLog log;
  private final Columns columns;
  private final Lp lp;
  private final IntList narrowed = new IntList();

  ReducedCostFixing(Lp lp, LpObjective cost, LpOptions options) {
    this.lp = lp;
    this.cost = cost;
    this.options = options;
    columns = lp.columns;
    log = columns.log;
  }

  /** Right after a safe bound, how many columns a cutoff may narrow. */
  int count(double limit) {
    narrowed.clear();
    lp.simplex.rates().listNarrowed(limit, narrowed);
    return narrowed.size();
  }

  /**
   * Must come right after the safe bound, which must not be above the limit.
   *
   * @param unexplained if given, the fixings get no reason but all the decisions, and are added to
   *     it
   */
  void narrow(double safeBound, double limit, @Nullable IntList unexplained) {
    boolean explains = unexplained == null;
    double reserve =
        log.level() == 0 || !explains
            ? 0
            : options.fixingReserve() * (limit - safeBound) + LEAST_RESERVE * (1 + Math.abs(limit));
    // The reason may weaken the safe bound by the reserve, so fix against a limit that much higher.
    double wider = Math.nextUp(limit + reserve);
    boolean explained = false;
    for (int k = 0, count = count(wider); k < count; k++) {
      int literal = narrowing(narrowed.get(k), wider);
      if (log.literals().isOpen(literal)) {
        if (!explained) {
          Reason reason =
              explains ? lp.reasonBelowRoot(reserve, cost.cutoffView) : lp.allDecisions();
          reason.keep();
        }
        explained = true;
        log.store().engine().statistics().add(Counter.LP_FIXINGS, 1);
        log.literals().assign(literal);
        if (unexplained != null && log.level() > 0) {
          log.literals().pin(literal);
          unexplained.add(literal);
        }
      }
    }
  }

  /**
   * The literal of the bound that a column keeps to under a limit. It is open only if that bound is
   * new.
   */
  private int narrowing(int j, double limit) {
    int term = columns.term(j);
    if (term == Columns.REAL) {
      return Literals.TRUE;
    }
    double low = (double) Inequality.least(log, term);
    double high = (double) Inequality.greatest(log, term);
    double newLow = Math.ceil(lp.simplex.rates().minimum(j, limit));
    if (newLow > low && newLow <= high) {
      return columns.atLeast(j, (long) newLow);
    }
    double newHigh = Math.floor(lp.simplex.rates().maximum(j, limit));
    return newHigh < high && newHigh >= low ? columns.atMost(j, (long) newHigh) : Literals.TRUE;
  }
}
