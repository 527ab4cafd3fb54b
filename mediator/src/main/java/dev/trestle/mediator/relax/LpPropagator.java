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
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The relaxation of the whole model as a propagator. It fails a node whose bound is past the
 * cutoff, and narrows integers by their reduced costs.
 */
public final class LpPropagator extends Propagator implements Explainer.Eager {
  /** A value this near a whole number counts as one. That only steers. */
  static final double INTEGRAL = 1e-6;

  private static final int NODE_STEPS = 3000;
  private static final int LEAST_SHRINKING = 100;

  /** How often a node is solved again for lazy rows that its point violates. */
  private static final int LAZY_ROUNDS = 2;

  /** A clear improvement is at least this part of the objective. */
  private static final double CLEAR = 1e-6;

  public final Lp lp;

  /**
   * A literal that demands a clear improvement on the best solution, so that ties need no exact
   * arithmetic. Nothing needs it true, so clauses that rest on it lose no solution.
   */
  public final int clearImprovement;

  final EventLog log;
  final Columns columns;
  final RowPool pool;

  /** The last optimum. */
  final double[] point;

  /** Its objective without the constant, or that of a solve that was cut off. */
  double objective;

  /** Is told the objective of the next solve. */
  @Nullable DoubleConsumer observer;

  private final Statistics statistics;
  private final Rational constant;

  /** The negation of an integer objective, or -1 if the objective is real. */
  private final int cutoffView;

  private final @Nullable Cutoff realCutoff;

  /** Any two real objectives differ by a multiple of this, unless it is zero. */
  private final Rational step;

  // The cutoff, and the best objective that it was computed for.
  private double cutoff = Double.POSITIVE_INFINITY;
  private @Nullable Rational cutoffFor;

  // The point is still optimal while the search is below its node, and no bound excludes it.
  private final TrailedLong solvedIn;
  private final TrailedLong checkedEvents;
  private long solves;
  private boolean hasPoint;
  private double solvedFor;
  private double safeBound = Double.NEGATIVE_INFINITY;
  private boolean explainsFailures = true;

  private boolean hasFailed;
  private boolean hasManyFixings;
  private boolean provesTies = true;
  private boolean isTied;
  private final IntList scratch = new IntList();
  private final ReducedCostFixing fixing;

  /** Builds the relaxation at the root. The objective is null if any solution will do. */
  public LpPropagator(
      Presolved presolved,
      @Nullable Objective goal,
      @Nullable RealConstraints reals,
      boolean isMostlyLinear) {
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
    LinearForm<Variable> cost = columns.program.objective();
    constant = cost.constant();
    step =
        cost.isConstant() || !columns.program.areWhole(cost)
            ? Rational.ZERO
            : cost.coefficient(0).divide(cost.primitive().coefficient(0));
    pool =
        new RowPool(
            presolved,
            columns,
            reals == null ? List.of() : reals.halves(),
            hulls,
            cutoffView < 0 ? Set.of() : requireNonNull(goal).expanded,
            isMostlyLinear);
    lp = pool.lp;
    clearImprovement =
        realCutoff == null || step.signum() > 0 ? Literals.TRUE : log.literals().fresh();
    log.literals().pin(clearImprovement);
    point = new double[columns.size()];
    solvedIn = new TrailedLong(log.store().engine().trail(), -1);
    checkedEvents = new TrailedLong(log.store().engine().trail(), 0);
    fixing = new ReducedCostFixing(this);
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

  /**
   * Says whether to give reasons for failures and for fixings. Without, all the decisions are the
   * reason.
   */
  public void setExplains(boolean failures, boolean narrowings) {
    explainsFailures = failures;
    fixing.explains = narrowings;
  }

  /**
   * Says whether to settle a tie with the best solution by exact arithmetic, or to let the node
   * pass.
   */
  public void setProvesTies(boolean wanted) {
    provesTies = wanted;
  }

  /** Whether the last solve let a tie pass. */
  public boolean isTied() {
    return isTied;
  }

  /** Whether it has failed since the last call. */
  public boolean takeFailure() {
    boolean failed = hasFailed;
    hasFailed = false;
    return failed;
  }

  /** The literals that reduced costs have made true since the last call. They are kept for good. */
  public int[] takeFixings() {
    return fixing.take();
  }

  /** No solution is wanted anywhere whose objective, without its constant, is above this. */
  @SuppressWarnings("ReferenceEquality")
  public double cutoff() {
    if (cutoffView >= 0) {
      return withoutConstant(-log.rootLeast(cutoffView));
    }
    Rational best = realCutoff == null ? null : realCutoff.best();
    if (best != null && best != cutoffFor) {
      Rational limit = best.subtract(constant);
      if (step.signum() > 0) {
        Rational steps = limit.divide(step);
        limit =
            (requireNonNull(realCutoff).excludes(best)
                    ? steps.ceiling().subtract(Rational.ONE)
                    : steps.floor())
                .multiply(step);
      }
      cutoff = Interval.enclosing(limit).high();
      if (cutoffFor == null) {
        ImpliedBounds.find(columns, lp.rows, cutoff);
      }
      cutoffFor = best;
    }
    return cutoff;
  }

  /** The same at the present node, where an integer objective may have a lower ceiling. */
  double localCutoff() {
    return cutoffView >= 0 ? withoutConstant(-log.bound(cutoffView)) : cutoff();
  }

  private double withoutConstant(long value) {
    return Interval.enclosing(Rational.of(value).subtract(constant)).high();
  }

  /** Encloses what the objectives here leave out. */
  public Interval constant() {
    return Interval.enclosing(constant);
  }

  /** The least objective that propagation alone allows, without the constant. */
  public double trivialBound() {
    return (cutoffView >= 0
            ? (double) log.bound(cutoffView ^ 1)
            : columns.atRoot(columns.program.objective()).low())
        - constant.doubleValue();
  }

  /** Whether the point is an optimum of the present node, or a solution if there is no optimum. */
  public boolean isSolved() {
    return hasPoint && solvedIn.get() == solves;
  }

  /** A safe lower bound on the objective at the node that was last solved, without the constant. */
  public double safeBound() {
    return safeBound;
  }

  /** Whether the root has fixed so many columns that a new relaxation would be much quicker. */
  public boolean hasShrunk() {
    return columns.countFixedOwn() > columns.size() / 2 + LEAST_SHRINKING;
  }

  /** Makes the next propagation solve again. */
  public void invalidate() {
    hasPoint = false;
  }

  /** Takes the point of a solve that has just ended. */
  void read(Ending ending) {
    hasPoint = ending == Ending.OPTIMAL || (ending == Ending.UNBOUNDED && columns.hasClamped());
    objective = lp.simplex.objective();
    if (hasPoint) {
      lp.simplex.readValues(point);
    }
  }

  /** The integers whose values at the point are not whole. */
  int[] fractional() {
    scratch.clear();
    lp.simplex.listBasic(scratch);
    int count = 0;
    for (int k = 0; k < scratch.size(); k++) {
      int j = scratch.get(k);
      if (Math.abs(point[j] - Math.rint(point[j])) > INTEGRAL
          && columns.term(j) != Columns.REAL
          && point[j] > (double) Inequality.least(log, columns.term(j))
          && point[j] < (double) Inequality.greatest(log, columns.term(j))) {
        scratch.set(count++, j);
      }
    }
    scratch.truncate(count);
    return scratch.toArray();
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
    double limit = localCutoff();
    boolean current =
        isSolved()
            && (limit == solvedFor || objective < limit - 1)
            && log.allTermsSince(checkedEvents.getInt(), this::admitsPoint);
    checkedEvents.set(log.size());
    if (current) {
      return Outcome.FIXPOINT;
    }
    solvedIn.set(++solves);
    solvedFor = limit;
    safeBound = Double.NEGATIVE_INFINITY;
    for (int round = 0; ; round++) {
      Ending ending = lp.solve(limit, NODE_STEPS);
      read(ending);
      if (observer != null) {
        observer.accept(ending == Ending.INFEASIBLE ? Double.POSITIVE_INFINITY : objective);
      }
      observer = null;
      isTied = false;
      Reason refutation = refuteAsUnclear(limit);
      refutation = refutation == null && lp.seemsPruned(limit) ? refute(limit) : refutation;
      if (refutation != null) {
        statistics.add(Counter.LP_CONFLICTS, 1);
        refutation.keep();
        hasFailed = true;
        return Outcome.FAILED;
      }
      if (!hasPoint || !pool.renewAtNode(point, round < LAZY_ROUNDS)) {
        return Outcome.fixpointIf(!hasPoint || narrow(limit));
      }
    }
  }

  Reason reason(double slack, boolean explains) {
    if (explains && log.level() > 0) {
      return lp.reason(slack, cutoffView);
    }
    Reason decisions = log.newReason();
    decisions.giveUp();
    return decisions;
  }

  private @Nullable Reason refuteAsUnclear(double limit) {
    double lower = limit - CLEAR * (1 + Math.abs(limit));
    boolean applies =
        hasPoint
            && clearImprovement != Literals.TRUE
            && log.literals().isTrue(clearImprovement)
            && Double.isFinite(limit)
            && lp.seemsPruned(lower);
    double excess = applies ? lp.safeExcess(lower) : 0;
    if (!(excess > 0)) {
      return null;
    }
    Reason reason = lp.reason(excess, -1);
    reason.literal(clearImprovement);
    return reason;
  }

  /** Only exact arithmetic can tell a tie with the best solution from a slight improvement. */
  private @Nullable Reason refute(double limit) {
    double excess = lp.safeExcess(limit);
    if (excess > 0) {
      return reason(excess, explainsFailures);
    }
    if (hasPoint && step.signum() > 0 && objective < limit + step.doubleValue() / 1000) {
      // The cutoff is itself an objective that is wanted.
      return null;
    }
    isTied = hasPoint && !provesTies && realCutoff != null;
    if (isTied) {
      return null;
    }
    read(lp.polish());
    if (!lp.seemsPruned(limit)) {
      return null;
    }
    excess = lp.safeExcess(limit);
    if (excess > 0 || (realCutoff == null && !columns.hasClamped())) {
      return excess > 0 ? reason(excess, explainsFailures) : null;
    }
    Certifier.Proof proof = lp.certify(realCutoff == null ? null : realCutoff.attained());
    if (proof == Certifier.Plain.INFEASIBLE
        || proof == Certifier.Plain.BOUNDED
        || (proof instanceof Certifier.Optimal optimal
            && realCutoff != null
            && realCutoff.excludes(optimal.objective()))) {
      return lp.exactReason();
    }
    read(lp.polish());
    return null;
  }

  /**
   * Raises the objective at the root, and keeps each integer within what its reduced cost allows.
   */
  private boolean narrow(double limit) {
    safeBound = lp.safeBound();
    if (!Double.isFinite(safeBound)) {
      return true;
    }
    if (log.level() == 0 && !raiseObjective(safeBound)) {
      return false;
    }
    if (Double.isFinite(limit) && safeBound <= limit) {
      fixing.narrow(safeBound, limit);
    }
    return true;
  }

  /**
   * Tells the incumbent the bound of the root, which has just been solved, and counts what that
   * would fix.
   */
  void reportBound() {
    double bound = lp.safeBound();
    if (realCutoff != null && Double.isFinite(bound)) {
      raiseObjective(bound);
    }
    hasManyFixings = Double.isFinite(bound) && fixing.count(cutoff()) > columns.size() / 8;
  }

  /** Whether the reduced costs of the last round at the root would fix many columns. */
  public boolean hasManyFixings() {
    return hasManyFixings;
  }

  private boolean raiseObjective(double bound) {
    Rational least = Rounding.exactly(bound).add(constant);
    if (realCutoff != null) {
      realCutoff.raiseBound(least);
    }
    return cutoffView < 0 || log.raise(cutoffView ^ 1, Endpoint.of(least.ceiling()).saturated());
  }
}
