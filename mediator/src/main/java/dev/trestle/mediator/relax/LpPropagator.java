package dev.trestle.mediator.relax;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.flat.Objective;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The relaxation of the whole model as a propagator. It fails a node whose bound is past the
 * cutoff, and narrows integers by their reduced costs. At the root it also adds cuts, for as long
 * as they pay.
 */
public final class LpPropagator extends Propagator implements Explainer.Eager {
  private static final int NODE_STEPS = 500;
  private static final int ROOT_STEPS = 300;
  private static final int MAX_ROUNDS = 60;
  private static final int MAX_STALLS = 4;

  /** How often a node is solved again for lazy rows that its point violates. */
  private static final int LAZY_ROUNDS = 2;

  /** A round stalls if it gains less than this part of what all rounds have gained. */
  private static final double PROGRESS = 0.003;

  /** A row leaves the LP after it has been slack for so many solves: at the root, and below it. */
  private static final int ROOT_PATIENCE = 3;

  private static final int PATIENCE = 50;

  /**
   * This part of the gap is kept back when fixing by reduced costs, and spent on a shorter reason.
   */
  private static final double RESERVE = 0.05;

  static final double INTEGRAL = 1e-6;

  final EventLog log;
  final Columns columns;
  Lp lp;

  /** The last optimum. */
  final double[] point;

  /** Its objective without the constant, or that of a solve that was cut off. */
  double objective;

  /** Is told the objective of the next solve. */
  @Nullable DoubleConsumer observer;

  private final RowPool pool;
  private final Statistics statistics;

  /** The guarded rows over reals. Those before the next have been tried at this point. */
  private final List<LpRow> guarded;

  private int nextGuarded;

  /** The negation of an integer objective, or -1 if the objective is real. */
  private final int cutoffView;

  private final @Nullable Cutoff realCutoff;

  // The point is still optimal while the search is below its node, and no bound excludes it.
  private final TrailedLong solvedIn;
  private final TrailedLong checkedEvents;
  private long solves;
  private boolean hasPoint;
  private double solvedFor;

  private double rootBound = Double.NEGATIVE_INFINITY;
  private double uncutBound = Double.NaN;
  private double cutAt = Double.NEGATIVE_INFINITY;
  private int rounds;
  private int stalls;

  /** Builds the relaxation at the root. The objective is null if any solution will do. */
  public LpPropagator(
      Presolved presolved, @Nullable Objective goal, @Nullable RealConstraints reals) {
    super(Priority.SIMPLEX);
    log = presolved.learner().log();
    statistics = log.store().engine().statistics();
    Hulls hulls = reals == null ? null : new Hulls(presolved, reals);
    columns = reals == null ? new Columns(log) : new Columns(reals.columns());
    realCutoff = reals != null && reals.hasRealObjective() ? reals.cutoff() : null;
    cutoffView = realCutoff != null || goal == null ? -1 : goal.view ^ 1;
    if (goal != null && realCutoff == null) {
      LinearForm.Builder<Variable> sum =
          new LinearForm.Builder<Variable>().add(Rational.of(goal.constant));
      for (int i = 0; i < goal.terms.length; i++) {
        sum.add(columns.form(goal.terms[i]), Rational.of(goal.weights[i]));
      }
      columns.program.setObjective(sum.build());
    }
    pool =
        new RowPool(
            presolved,
            columns,
            reals == null ? List.of() : reals.halves(),
            hulls,
            cutoffView < 0 ? Set.of() : requireNonNull(goal).expanded);
    lp = pool.firstLp();
    guarded =
        reals == null
            ? List.of()
            : reals.halves().stream()
                .filter(half -> half.guard() != Literals.TRUE)
                .map(RealConstraints.Half::closure)
                .toList();
    point = new double[columns.size()];
    solvedIn = new TrailedLong(log.store().engine().trail(), -1);
    checkedEvents = new TrailedLong(log.store().engine().trail(), 0);
  }

  /** Whether doubles hold the terms of an objective exactly. */
  public static boolean suits(EventLog log, Objective goal) {
    return Arrays.stream(goal.terms)
        .allMatch(
            term ->
                Math.max(-Inequality.least(log, term), Inequality.greatest(log, term)) < 1L << 46);
  }

  @Override
  protected void subscribe() {}

  private Rational constant() {
    return columns.program.objective().constant();
  }

  /** No solution is wanted whose objective, without its constant, is above this. */
  double cutoff() {
    if (cutoffView >= 0) {
      return Interval.enclosing(Rational.of(-log.bound(cutoffView)).subtract(constant())).high();
    }
    return realCutoff == null ? Double.POSITIVE_INFINITY : realCutoff.above(constant());
  }

  /** The part of the way from the bound of propagation to the cutoff that the root's LP goes. */
  public double gapClosed(double propagated) {
    double from = propagated - constant().doubleValue();
    return (rootBound - from) / Math.max(1e-9, cutoff() - from);
  }

  /** The least objective that propagation alone allows. */
  public double trivialBound() {
    return cutoffView >= 0
        ? (double) log.bound(cutoffView ^ 1)
        : columns.atRoot(columns.program.objective()).low();
  }

  /** Whether the point is an optimum of the present node. */
  boolean isSolved() {
    return hasPoint && solvedIn.get() == solves;
  }

  private void readPoint() {
    objective = lp.simplex.objective();
    for (int j = 0; j < point.length; j++) {
      point[j] = lp.simplex.value(j);
    }
    RowPool.age(lp);
    nextGuarded = 0;
  }

  /** Does one more step of the work at the root. Returns false once there is none left. */
  public boolean strengthen() {
    assert log.level() == 0;
    hasPoint = false;
    Ending ending = lp.solve(cutoff(), ROOT_STEPS);
    if (ending != Ending.OPTIMAL) {
      return ending == Ending.UNFINISHED || activateAll(ending);
    }
    readPoint();
    double reached = lp.simplex.objective();
    double gain = reached - rootBound;
    rootBound = reached;
    double safe = realCutoff == null ? Double.NaN : lp.simplex.safeBound();
    if (realCutoff != null && Double.isFinite(safe)) {
      realCutoff.raiseBound(Rounding.exactly(safe).add(constant()));
    }
    List<LpRow> added = new ArrayList<>(pool.violated(point));
    added.addAll(pool.generate(point));
    if (added.isEmpty()) {
      uncutBound = Double.isNaN(uncutBound) ? reached : uncutBound;
      stalls =
          reached - cutAt > PROGRESS * (reached - uncutBound) + 1e-7 * Math.abs(reached)
              ? 0
              : stalls + 1;
      cutAt = reached;
      if (stalls < MAX_STALLS && rounds++ < MAX_ROUNDS && fractional().length > 0) {
        added.addAll(pool.separate(lp));
      }
    }
    // Rows go only when the bound has risen, so that no row comes and goes for ever.
    lp =
        RowPool.renew(
            lp,
            added,
            added.isEmpty()
                ? 1
                : gain > 1e-7 * Math.abs(reached) ? ROOT_PATIENCE : Integer.MAX_VALUE);
    return !added.isEmpty();
  }

  /** An LP without its lazy rows may have no bound. */
  private boolean activateAll(Ending ending) {
    List<LpRow> missing = ending == Ending.UNBOUNDED ? pool.inactive() : List.of();
    if (!missing.isEmpty()) {
      lp = RowPool.renew(lp, missing, Integer.MAX_VALUE);
    }
    return !missing.isEmpty();
  }

  /** Whether the root has been solved with all the rows that it needs. */
  public boolean hasStartedCuts() {
    return rounds > 0;
  }

  /** Allows a few more rounds of cuts, now that the root has more bounds. */
  public void resumeCuts() {
    stalls = MAX_STALLS - 2;
    rounds = MAX_ROUNDS - 10;
  }

  /** The integers whose values at the point are not whole. */
  int[] fractional() {
    IntList found = new IntList();
    for (int j = 0; j < point.length; j++) {
      int term = columns.term(j);
      if (Math.abs(point[j] - Math.rint(point[j])) > INTEGRAL
          && term != Columns.REAL
          && point[j] > (double) Inequality.least(log, term)
          && point[j] < (double) Inequality.greatest(log, term)) {
        found.add(j);
      }
    }
    return found.toArray();
  }

  /** The next open guard whose row the point violates, or {@link Literals#TRUE}. */
  int violatedGuard() {
    for (; nextGuarded < guarded.size(); nextGuarded++) {
      LpRow row = guarded.get(nextGuarded);
      if (log.literals().isOpen(row.guard) && row.distance(point) > INTEGRAL) {
        return row.guard;
      }
    }
    return Literals.TRUE;
  }

  private boolean admitsPoint(int term) {
    int column = columns.find(term);
    if (column < 0) {
      return true;
    }
    double value =
        !Columns.isNegated(term)
            ? point[column]
            : Inequality.isLiteral(term) ? 1 - point[column] : -point[column];
    return value > (double) Inequality.least(log, term) - INTEGRAL;
  }

  @Override
  protected Outcome propagate() {
    double cutoff = cutoff();
    boolean current =
        isSolved()
            && (cutoff == solvedFor || objective < cutoff - 1)
            && log.allTermsSince(checkedEvents.getInt(), this::admitsPoint);
    checkedEvents.set(log.size());
    if (current) {
      return Outcome.FIXPOINT;
    }
    solvedIn.set(++solves);
    solvedFor = cutoff;
    for (int round = 0; ; round++) {
      hasPoint = lp.solve(cutoff, NODE_STEPS) == Ending.OPTIMAL;
      objective = lp.simplex.objective();
      if (hasPoint) {
        readPoint();
      }
      Reason refutation = lp.seemsPruned(cutoff) ? refute(cutoff) : null;
      if (observer != null) {
        observer.accept(
            refutation == null || objective > cutoff ? objective : Double.POSITIVE_INFINITY);
      }
      observer = null;
      if (refutation != null) {
        statistics.add(Counter.LP_CONFLICTS, 1);
        refutation.keep();
        return Outcome.FAILED;
      }
      List<LpRow> violated = hasPoint && round < LAZY_ROUNDS ? pool.violated(point) : List.of();
      if (violated.isEmpty()) {
        return Outcome.fixpointIf(!hasPoint || narrow(cutoff));
      }
      lp = RowPool.renew(lp, violated, PATIENCE);
    }
  }

  /** Only exact arithmetic can tell a tie with the best solution from a slight improvement. */
  private @Nullable Reason refute(double cutoff) {
    Reason safe = lp.refuteSafely(cutoff, cutoffView);
    if (safe == null) {
      // A run that was cut off on perturbed costs may have stopped too soon.
      hasPoint = lp.solve(Double.POSITIVE_INFINITY, NODE_STEPS) == Ending.OPTIMAL;
      if (hasPoint) {
        readPoint();
      }
      safe = lp.seemsPruned(cutoff) ? lp.refuteSafely(cutoff, cutoffView) : null;
    }
    if (safe != null || realCutoff == null || !lp.seemsPruned(cutoff)) {
      return safe;
    }
    Certifier.Proof proof = lp.certify();
    if (proof == Certifier.Plain.INFEASIBLE
        || (proof instanceof Certifier.Optimal optimal
            && realCutoff.excludes(optimal.objective()))) {
      return lp.exactReason();
    }
    hasPoint = lp.solve(Double.POSITIVE_INFINITY, NODE_STEPS) == Ending.OPTIMAL;
    if (hasPoint) {
      readPoint();
    }
    return null;
  }

  /**
   * Raises the objective at the root, and keeps each integer within what its reduced cost allows.
   */
  private boolean narrow(double cutoff) {
    double bound = lp.simplex.safeBound();
    if (!Double.isFinite(bound)) {
      return true;
    }
    if (log.level() == 0 && !raiseObjective(Rounding.exactly(bound).add(constant()))) {
      return false;
    }
    if (!Double.isFinite(cutoff) || bound > cutoff) {
      return true;
    }
    double reserve =
        log.level() == 0 ? 0 : RESERVE * (cutoff - bound) + 1e-7 * (1 + Math.abs(cutoff));
    // The reason may lose the reserve, and the rate of the column itself is a lower bound.
    double limit = Math.nextUp(cutoff + reserve);
    boolean explained = log.level() == 0;
    for (int j = 0; j < point.length; j++) {
      int term = columns.term(j);
      double low = term == Columns.REAL ? 0 : (double) Inequality.least(log, term);
      double high = term == Columns.REAL ? 0 : (double) Inequality.greatest(log, term);
      double newLow = low < high ? Math.ceil(lp.simplex.safeMinimum(j, limit)) : low;
      double newHigh = low < high ? Math.floor(lp.simplex.safeMaximum(j, limit)) : high;
      if (newLow <= low && newHigh >= high) {
        continue;
      }
      if (!explained) {
        lp.reason(reserve, cutoffView).keep();
      }
      explained = true;
      statistics.add(Counter.LP_FIXINGS, 1);
      if (!(newLow > low
          ? raise(term, (long) newLow)
          : raise(term ^ 1, (Inequality.isLiteral(term) ? 1 : 0) - (long) newHigh))) {
        return false;
      }
    }
    return true;
  }

  private boolean raise(int term, long bound) {
    if (!Inequality.isLiteral(term)) {
      return log.raise(term, bound);
    }
    log.literals().assign(~term);
    return true;
  }

  private boolean raiseObjective(Rational least) {
    if (realCutoff != null) {
      realCutoff.raiseBound(least);
    }
    return cutoffView < 0 || log.raise(cutoffView ^ 1, Endpoint.of(least.ceiling()).saturated());
  }
}
