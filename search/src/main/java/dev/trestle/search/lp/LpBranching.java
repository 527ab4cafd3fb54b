package dev.trestle.search.lp;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.search.lp.SmoothTerms.SpatialSplit;
import dev.trestle.search.presolve.MixedModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks decisions by the point of the relaxation. A decision is an open literal, or {@link
 * Learner#DONE}.
 */
public final class LpBranching {
  /** The rules for diving. */
  public enum Dive {
    UPWARD,
    PSEUDO_COSTS,
    TOWARD_BEST,
    FEWEST_LOCKS,
    NEAREST
  }

  private final LpPropagator relaxation;
  private final EventLog log;
  private final Columns columns;
  private final ReliableBranching reliable;
  private final PseudoCosts pseudoCosts;
  private final SmoothTerms.@Nullable Approximation spatial;
  private final Statistics statistics;

  /** The guarded rows over reals. */
  private final List<LpRow> guarded;

  // The columns before this one are fixed, and the guards before that are settled or hold.
  private final TrailedLong firstOpen;
  private int nextGuarded;
  private long guardedIn;

  /** For twice a column, how many rows mind its falling. The next is for its rising. */
  private final int[] locks;

  public LpBranching(LpPropagator relaxation, @Nullable RealConstraints reals) {
    this.relaxation = relaxation;
    log = relaxation.log;
    columns = relaxation.columns;
    statistics = log.store().engine().statistics();
    reliable = new ReliableBranching(relaxation);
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
    locks = new int[2 * columns.size()];
    for (LpRow row :
        Stream.concat(relaxation.lp.rows.stream(), relaxation.pool.inactive().stream()).toList()) {
      for (int k = 0; k < row.columns.length; k++) {
        int rising = row.coefficients[k] > 0 ? 1 : 0;
        locks[2 * row.columns[k] + rising] += row.range.upper() == null ? 0 : 1;
        locks[2 * row.columns[k] + 1 - rising] += row.range.lower() == null ? 0 : 1;
      }
    }
  }

  /** Takes over the pseudo-costs of another relaxation of the same model. */
  public void inherit(LpBranching older) {
    for (int j = 0; j < older.columns.size(); j++) {
      if (columns.counterpart(older.columns, j) >= 0) {
        pseudoCosts.inherit(columns.counterpart(older.columns, j), older.pseudoCosts, j);
      }
    }
  }

  private int[] fractional() {
    return relaxation.isSolved() ? relaxation.fractional() : new int[0];
  }

  /**
   * The split that should raise the bound soonest, or null if the point is unknown, or is whole and
   * near enough to the graphs of the terms.
   */
  public @Nullable Split split(boolean mayProbe) {
    int[] fractional = fractional();
    boolean isOptimal = relaxation.isSolved() && relaxation.lp.isOptimal();
    // Probing leaves other duals behind, so the reals are judged first.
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

  public boolean isSpatial(Split split) {
    return columns.term(split.column()) == Columns.REAL;
  }

  public boolean isBounded(int column) {
    return columns.isBounded(column);
  }

  /** The literal of one side of a split. */
  public int literal(Split split, boolean up) {
    return columns.atLeast(split.column(), (long) Math.ceil(split.value())) ^ (up ? 0 : 1);
  }

  /** The rise of the objective that a side is likely to bring. */
  public double estimate(Split split, boolean up) {
    return pseudoCosts.estimate(split.column(), up, split.distance(up));
  }

  /** The objective at the point, without its constant. */
  public double objective() {
    return relaxation.objective;
  }

  /** Learns from a side that has been taken. If it has survived, the next solve tells the rest. */
  public void observe(
      Split split, boolean up, double parentObjective, int events, boolean survived) {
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
  public int prove(boolean mayProbe) {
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

  /**
   * Branches so as to reach a solution soonest (Berthold, 2006).
   *
   * @param best turns a literal the way that it is in the best solution, if there is one
   */
  public int dive(Dive rule, @Nullable IntUnaryOperator best) {
    Split chosen = null;
    boolean up = false;
    double least = Double.POSITIVE_INFINITY;
    for (int j : fractional()) {
      Split split = Split.at(j, relaxation.point[j]);
      for (int side = 0; side < 2; side++) {
        double harm =
            harm(rule, split, side == 1, best) + (Inequality.isLiteral(columns.term(j)) ? 0 : 2);
        if (harm < least) {
          least = harm;
          chosen = split;
          up = side == 1;
        }
      }
    }
    return chosen == null ? round() : decide(chosen, up);
  }

  private double harm(Dive rule, Split split, boolean up, @Nullable IntUnaryOperator best) {
    double distance = split.distance(up);
    int own = locks[2 * split.column() + (up ? 1 : 0)];
    int other = locks[2 * split.column() + (up ? 0 : 1)];
    return switch (rule) {
      case UPWARD -> distance + (up ? 0 : 1);
      case TOWARD_BEST ->
          distance
              + (best != null && best.applyAsInt(literal(split, up)) != literal(split, up) ? 1 : 0);
      case PSEUDO_COSTS -> estimate(split, up) / (estimate(split, up) + estimate(split, !up));
      case FEWEST_LOCKS -> (own + distance) / (own + other + 1);
      case NEAREST -> distance;
    };
  }

  private int decide(Split split, boolean up) {
    double parent = relaxation.objective;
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
   * Follows a point that is whole: drops the next guard whose row it violates, or else fixes the
   * next integer.
   */
  private int round() {
    if (!relaxation.isSolved()) {
      return Learner.DONE;
    }
    long solves = statistics.get(Counter.LP_SOLVES);
    nextGuarded = guardedIn == solves ? nextGuarded : 0;
    for (guardedIn = solves; nextGuarded < guarded.size(); nextGuarded++) {
      LpRow row = guarded.get(nextGuarded);
      if (log.literals().isOpen(row.guard)
          && row.distance(relaxation.point) > LpPropagator.INTEGRAL) {
        return row.guard ^ 1;
      }
    }
    return toward(relaxation.point);
  }

  /** Fixes the next integer that is open as near as it can to its value at a point. */
  public int toward(double[] point) {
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
    return value > least ? columns.atLeast(j, value) : columns.atLeast(j, least + 1) ^ 1;
  }

  /** A point of the relaxation, and the size of each reduced cost there. */
  public static final class LpPoint {
    public final double[] values;
    private final double[] rates;

    private LpPoint(LpPropagator relaxation) {
      values = relaxation.point.clone();
      rates = new double[values.length];
      for (int j = 0; j < rates.length; j++) {
        rates[j] = relaxation.lp.simplex.reducedCost(j);
      }
    }
  }

  /** The last one. */
  public LpPoint point() {
    return new LpPoint(relaxation);
  }

  /**
   * At the root, the bounds that fix the integers on which a point agrees with the best solution
   * (Danna, Rothberg and Le Pape, 2005), or else those that are whole there (Berthold, 2014). Those
   * that it would cost least to move come first.
   */
  public int[] agreement(LpPoint point, @Nullable IntUnaryOperator best) {
    IntList kept = new IntList();
    long[] keys = new long[2 * columns.size()];
    for (int j = 0; j < columns.size(); j++) {
      long value = Math.round(point.values[j]);
      if (columns.term(j) == Columns.REAL
          || Math.abs(point.values[j] - (double) value) > LpPropagator.INTEGRAL) {
        continue;
      }
      int above = columns.atLeast(j, value);
      int below = columns.atLeast(j, value + 1) ^ 1;
      int known = kept.size();
      if (best == null || (agrees(above, best) && agrees(below, best))) {
        keep(above, kept);
        keep(below, kept);
      }
      for (int k = known; k < kept.size(); k++) {
        // The bits of a positive float sort as it does. Chance makes each neighbourhood another.
        float rate = (float) ((point.rates[j] + 1e-9) * (0.2 + log.store().random().nextDouble()));
        keys[k] = (long) Float.floatToIntBits(rate) << Integer.SIZE | kept.get(k);
      }
    }
    Arrays.sort(keys, 0, kept.size());
    for (int k = 0; k < kept.size(); k++) {
      kept.set(k, (int) keys[k]);
    }
    log.charge(columns.size() / 2);
    return kept.toArray();
  }

  private static boolean agrees(int literal, IntUnaryOperator best) {
    return literal == Literals.TRUE || best.applyAsInt(literal) == literal;
  }

  private void keep(int literal, IntList kept) {
    if (log.literals().isOpen(literal)) {
      kept.add(literal);
    }
  }

  /** At the root, the bounds that keep each integer without any within a distance of a point. */
  public int[] box(double[] point, long radius) {
    IntList kept = new IntList();
    for (int j = 0; j < columns.size(); j++) {
      if (columns.isClamped(j)) {
        long centre =
            Math.round(
                Math.max(-MixedModel.CLAMP / 2.0, Math.min(MixedModel.CLAMP / 2.0, point[j])));
        keep(columns.atLeast(j, centre - radius), kept);
        keep(columns.atLeast(j, centre + radius + 1) ^ 1, kept);
      }
    }
    return kept.toArray();
  }

  /** How many integers are open at the root. */
  public int countOpen() {
    int count = 0;
    for (int j = 0; j < columns.size(); j++) {
      count += columns.term(j) == Columns.REAL || columns.atRoot(j).isPoint() ? 0 : 1;
    }
    return count;
  }

  /** The variable or the literal that a split is on, as a term. */
  public int term(Split split) {
    return columns.term(split.column());
  }
}
