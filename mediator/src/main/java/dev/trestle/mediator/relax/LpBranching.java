package dev.trestle.mediator.relax;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.real.mip.PseudoCosts;
import dev.trestle.real.mip.ReliableBranching;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Picks decisions by the point of the relaxation. Each method gives an open literal, or {@link
 * Learner#DONE}.
 */
public final class LpBranching {
  /**
   * The rules for diving: nearest integer, rounding up, pseudo-costs, and toward the best solution.
   */
  private static final int DIVE_RULES = 4;

  private final LpPropagator relaxation;
  private final EventLog log;
  private final Columns columns;
  private final PseudoCosts pseudoCosts;
  private final ReliableBranching reliable;
  private final Statistics statistics;

  /** The columns before this one are fixed. */
  private final TrailedLong firstOpen;

  public LpBranching(LpPropagator relaxation) {
    this.relaxation = relaxation;
    log = relaxation.log;
    columns = relaxation.columns;
    statistics = log.store().engine().statistics();
    pseudoCosts = new PseudoCosts(columns.size());
    reliable = new ReliableBranching(pseudoCosts, statistics);
    firstOpen = new TrailedLong(log.store().engine().trail(), 0);
  }

  /** Branches so as to raise the bound soonest. */
  public int prove() {
    int[] fractional = relaxation.isSolved() ? relaxation.fractional() : new int[0];
    if (fractional.length == 0) {
      return round();
    }
    long pivots = statistics.pivots();
    ReliableBranching.Split split =
        reliable.choose(relaxation.lp.simplex, fractional, relaxation.cutoff());
    if (statistics.pivots() > pivots) {
      relaxation.lp.chargeSince(pivots);
    }
    int j = split.column();
    if (!split.canGoDown() || !split.canGoUp()) {
      // The side that fails goes first, so that the LP gives its reason.
      return decide(j, split.canGoDown());
    }
    // The cheaper side goes first: that is where better solutions are likelier.
    return decide(
        j,
        pseudoCosts.estimate(j, true, 1 - fraction(j))
            < pseudoCosts.estimate(j, false, fraction(j)));
  }

  /**
   * Branches so as to reach a solution soonest (Berthold, 2006).
   *
   * @param best turns a literal the way that it is in the best solution, if there is one
   */
  public int dive(int rule, @Nullable IntUnaryOperator best) {
    int chosen = -1;
    boolean up = false;
    double least = Double.POSITIVE_INFINITY;
    for (int j : relaxation.isSolved() ? relaxation.fractional() : new int[0]) {
      for (boolean upward : new boolean[] {false, true}) {
        double harm = harm(rule, j, upward, best) + (Inequality.isLiteral(columns.term(j)) ? 0 : 2);
        if (harm < least) {
          least = harm;
          chosen = j;
          up = upward;
        }
      }
    }
    return chosen < 0 ? round() : decide(chosen, up);
  }

  private double harm(int rule, int j, boolean up, @Nullable IntUnaryOperator best) {
    double distance = up ? 1 - fraction(j) : fraction(j);
    return switch (rule % DIVE_RULES) {
      case 1 -> distance + (up ? 0 : 1);
      case 3 -> distance + (best != null && (best.applyAsInt(above(j)) == above(j)) != up ? 1 : 0);
      case 2 -> {
        double own = pseudoCosts.estimate(j, up, distance);
        yield own / (own + pseudoCosts.estimate(j, !up, 1 - distance));
      }
      default -> distance;
    };
  }

  private double fraction(int j) {
    return relaxation.point[j] - Math.floor(relaxation.point[j]);
  }

  private int atLeast(int j, long bound) {
    int term = columns.term(j);
    return Inequality.isLiteral(term)
        ? (bound > 1 ? Literals.FALSE : bound < 1 ? Literals.TRUE : ~term)
        : log.literals().ofView(term, bound);
  }

  private int above(int j) {
    return atLeast(j, (long) Math.ceil(relaxation.point[j]));
  }

  private int decide(int j, boolean up) {
    double parent = relaxation.objective;
    double distance = up ? 1 - fraction(j) : fraction(j);
    int level = log.level();
    long conflicts = statistics.get(Counter.CONFLICTS);
    relaxation.observer =
        child -> {
          if (log.level() == level + 1 && statistics.get(Counter.CONFLICTS) == conflicts) {
            pseudoCosts.record(j, up, distance, child - parent);
          }
        };
    return above(j) ^ (up ? 0 : 1);
  }

  /**
   * Follows a point that is whole: drops the next guard whose row it violates, or else fixes the
   * next integer.
   */
  private int round() {
    int guard = relaxation.isSolved() ? relaxation.violatedGuard() : Literals.TRUE;
    if (guard != Literals.TRUE) {
      return guard ^ 1;
    }
    int j = firstOpen.getInt();
    while (j < columns.size()
        && (columns.term(j) == Columns.REAL
            || Inequality.least(log, columns.term(j))
                == Inequality.greatest(log, columns.term(j)))) {
      j++;
    }
    firstOpen.set(j);
    if (j == columns.size() || !relaxation.isSolved()) {
      return Learner.DONE;
    }
    long least = Inequality.least(log, columns.term(j));
    long value =
        Math.min(Math.round(relaxation.point[j]), Inequality.greatest(log, columns.term(j)));
    return value > least ? atLeast(j, value) : atLeast(j, least + 1) ^ 1;
  }

  /**
   * At the root, the bounds that fix the integers on which the last point agrees with the best
   * solution (Danna, Rothberg and Le Pape, 2005), or that are whole there if there is none.
   */
  public int[] agreement(@Nullable IntUnaryOperator best) {
    IntList kept = new IntList();
    for (int j = 0; j < columns.size(); j++) {
      long value = Math.round(relaxation.point[j]);
      if (columns.term(j) == Columns.REAL
          || Math.abs(relaxation.point[j] - (double) value) > LpPropagator.INTEGRAL) {
        continue;
      }
      int[] bounds = {atLeast(j, value), atLeast(j, value + 1) ^ 1};
      if (best == null
          || Arrays.stream(bounds)
              .allMatch(bound -> bound == Literals.TRUE || best.applyAsInt(bound) == bound)) {
        Arrays.stream(bounds).filter(log.literals()::isOpen).forEach(kept::add);
      }
    }
    return kept.toArray();
  }
}
