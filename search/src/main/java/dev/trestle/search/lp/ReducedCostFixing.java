package dev.trestle.search.lp;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;

/** Keeps each integer within what its reduced cost allows under the cutoff. */
final class ReducedCostFixing {
  /**
   * This part of the gap is kept back when fixing by reduced costs, and spent on a shorter reason.
   */
  private static final double RESERVE = 0.05;

  /** If not, all the decisions are the reason, and the fixings are kept to be taken. */
  boolean explains = true;

  private final LpPropagator relaxation;
  private final EventLog log;
  private final Columns columns;
  private final Lp lp;
  private final IntList narrowed = new IntList();
  private final IntList fixings = new IntList();

  ReducedCostFixing(LpPropagator relaxation) {
    this.relaxation = relaxation;
    log = relaxation.log;
    columns = relaxation.columns;
    lp = relaxation.lp;
  }

  int[] take() {
    int[] taken = fixings.toArray();
    fixings.clear();
    return taken;
  }

  /** Right after a safe bound, how many columns a cutoff may narrow. */
  int count(double limit) {
    narrowed.clear();
    lp.simplex.rates().listNarrowed(limit, narrowed);
    return narrowed.size();
  }

  /** Comes right after the safe bound, which must not be above the limit. */
  void narrow(double safeBound, double limit) {
    double reserve =
        log.level() == 0 || !explains
            ? 0
            : RESERVE * (limit - safeBound) + 1e-7 * (1 + Math.abs(limit));
    // The reason may lose the reserve, and the rate of the column itself is a lower bound.
    double wider = Math.nextUp(limit + reserve);
    boolean explained = false;
    for (int k = 0, count = count(wider); k < count; k++) {
      int literal = narrowing(narrowed.get(k), wider);
      if (log.literals().isOpen(literal)) {
        if (!explained) {
          relaxation.reason(reserve, explains).keep();
        }
        explained = true;
        log.store().engine().statistics().add(Counter.LP_FIXINGS, 1);
        log.literals().assign(literal);
        noteFixing(literal);
      }
    }
  }

  private void noteFixing(int literal) {
    if (!explains && log.level() > 0) {
      log.literals().pin(literal);
      fixings.add(literal);
    }
  }

  /** A bound that a column keeps to under the cutoff. It is open only if it is news. */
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
    return newHigh < high && newHigh >= low
        ? columns.atLeast(j, (long) newHigh + 1) ^ 1
        : Literals.TRUE;
  }
}
