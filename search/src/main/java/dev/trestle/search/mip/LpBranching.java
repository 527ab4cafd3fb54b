package dev.trestle.search.mip;

import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.lp.SmoothTerms;
import dev.trestle.search.lp.SmoothTerms.SpatialSplit;
import dev.trestle.search.lp.Split;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Picks decisions from the point of the LP relaxation: a fractional integer by reliability
 * branching, or a real by spatial branching. A decision is an open literal, or {@link
 * Learner#DONE}.
 */
final class LpBranching {

  private final LpPropagator relaxation;
  private final EventLog log;
  private final Columns columns;
  private final ReliableBranching reliable;
  private final PseudoCosts pseudoCosts;
  private final SmoothTerms.@Nullable Approximation spatial;
  private final Statistics statistics;

  /** The guarded rows over reals. */
  private final List<LpRow> guarded;

  /** The columns before this one are fixed. */
  private final TrailedLong firstOpen;

  // The guarded rows before this one need no decision, for the LP solve with this number.
  private int nextGuarded;
  private long guardedIn;

  LpBranching(LpPropagator relaxation, @Nullable RealConstraints reals, BranchingOptions options) {
    this.relaxation = relaxation;
    log = relaxation.log;
    columns = relaxation.columns;
    statistics = log.store().engine().statistics();
    reliable = new ReliableBranching(relaxation, options);
    pseudoCosts = reliable.pseudoCosts;
    spatial = relaxation.pool.approximation;
    firstOpen = new TrailedLong(log.store().engine().trail(), 0);
    guarded =
        reals == null
            ? List.of()
            : reals.halves().stream()
                .filter(half -> half.guard() != Literals.TRUE)
                .map(RealConstraints.Half::closure)
                .toList();
  }

  /** Takes over the pseudo-costs of another relaxation of the same model. */
  void inherit(LpBranching older) {
    for (int j = 0; j < older.columns.size(); j++) {
      if (columns.counterpart(older.columns, j) >= 0) {
        pseudoCosts.inherit(columns.counterpart(older.columns, j), older.pseudoCosts, j);
      }
    }
  }

  /** The integers that are fractional at the point. None if the point is unknown. */
  int[] fractional() {
    return relaxation.isSolved() ? relaxation.fractional() : new int[0];
  }

  /**
   * The split that should raise the bound soonest, or null if the point is unknown, or is whole and
   * near enough to the graphs of the terms.
   */
  @Nullable Split split(boolean mayProbe) {
    int[] fractional = fractional();
    boolean isOptimal = relaxation.isSolved() && relaxation.lp.isOptimal();
    // Strong branching overwrites the duals, which the choice of a real needs, so that comes first.
    SpatialSplit onReal =
        spatial != null && isOptimal
            ? spatial.split(relaxation.lp, relaxation.point, relaxation.cost.localCutoff())
            : null;
    Split split =
        fractional.length == 0 ? null : reliable.choose(fractional, mayProbe && isOptimal);
    return onReal != null
            && (split == null
                || (split.canGoDown()
                    && split.canGoUp()
                    && onReal.gain() > Math.sqrt(estimate(split, false) * estimate(split, true))))
        ? onReal.split()
        : split;
  }

  boolean isSpatial(Split split) {
    return columns.term(split.column()) == Columns.REAL;
  }

  boolean isBounded(int column) {
    return columns.isBounded(column);
  }

  /** The literal of one side of a split. */
  int literal(Split split, boolean up) {
    return columns.side(split, up);
  }

  /** The rise of the objective that a side is likely to bring. */
  double estimate(Split split, boolean up) {
    return pseudoCosts.estimate(split.column(), up, split.distance(up));
  }

  /** The objective at the point, without its constant. */
  double objective() {
    return relaxation.objective();
  }

  /**
   * Updates the pseudocosts for a side that has just been taken. If it survived propagation, its
   * gain is known only after the next solve.
   */
  void observe(Split split, boolean up, double parentObjective, int events, boolean survived) {
    if (isSpatial(split)) {
      return;
    }
    pseudoCosts.recordInferences(split.column(), up, events);
    DoubleConsumer observer =
        child ->
            pseudoCosts.record(split.column(), up, split.distance(up), child - parentObjective);
    relaxation.observeNextSolve(survived ? observer : null);
    if (!survived) {
      observer.accept(Double.POSITIVE_INFINITY);
    }
  }

  /** Branches so as to raise the bound soonest. */
  int prove(boolean mayProbe) {
    Split split = split(mayProbe);
    if (split == null) {
      return round();
    }
    // A side that fails goes first, so that the LP gives its reason. Otherwise the cheaper does,
    // since that is where better solutions are likelier.
    return decide(
        split,
        split.canGoDown() && (!split.canGoUp() || estimate(split, true) < estimate(split, false)));
  }

  /** The literal of one side. If it is taken next, its gain goes into the pseudocosts. */
  int decide(Split split, boolean up) {
    double parent = relaxation.objective();
    int level = log.level();
    long conflicts = statistics.get(Counter.CONFLICTS);
    relaxation.observeNextSolve(
        child -> {
          if (!isSpatial(split)
              && log.level() == level + 1
              && statistics.get(Counter.CONFLICTS) == conflicts) {
            pseudoCosts.record(split.column(), up, split.distance(up), child - parent);
          }
        });
    return literal(split, up);
  }

  /**
   * For a point whose integers are whole: sets to false the next guard whose row the point
   * violates, or else fixes the next integer at its value.
   */
  int round() {
    if (!relaxation.isSolved()) {
      return Learner.DONE;
    }
    long solves = statistics.get(Counter.LP_SOLVES);
    nextGuarded = guardedIn == solves ? nextGuarded : 0;
    for (guardedIn = solves; nextGuarded < guarded.size(); nextGuarded++) {
      LpRow row = guarded.get(nextGuarded);
      if (log.literals().isOpen(row.guard)
          && row.distance(relaxation.point) > LpPropagator.INTEGRAL) {
        return negate(row.guard);
      }
    }
    return toward(relaxation.point);
  }

  /** Fixes the next integer that is open as near as it can to its value at a point. */
  int toward(double[] point) {
    int j = firstOpen.getInt();
    while (j < columns.size()
        && (columns.term(j) == Columns.REAL
            || Inequality.least(log, columns.term(j))
                == Inequality.greatest(log, columns.term(j)))) {
      j++;
    }
    firstOpen.set(j);
    if (j == columns.size()) {
      return Learner.DONE;
    }
    long least = Inequality.least(log, columns.term(j));
    long value = Math.min(Math.round(point[j]), Inequality.greatest(log, columns.term(j)));
    return value > least ? columns.atLeast(j, value) : columns.atMost(j, least);
  }

  /** How many integers are open at the root. */
  int countOpen() {
    int count = 0;
    for (int j = 0; j < columns.size(); j++) {
      count += columns.term(j) == Columns.REAL || columns.atRoot(j).isPoint() ? 0 : 1;
    }
    return count;
  }

  /** The variable or the literal that a split is on, as a term. */
  int term(Split split) {
    return columns.term(split.column());
  }
}
