package dev.trestle.search.lp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.lp.Ending;
import java.util.Arrays;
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

  /** Planes of non-linear terms get more rounds, while each closes a part of the node's gap. */
  private static final int PLANE_ROUNDS = 12;

  private static final double PLANE_PROGRESS = 0.05;

  /** A clear improvement is at least this part of the objective. */
  private static final double CLEAR = 1e-6;

  public final Lp lp;
  public final LpObjective cost;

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
      @Nullable ObjectiveSum goal,
      @Nullable RealConstraints reals,
      boolean isMostlyLinear) {
    super(Priority.SIMPLEX);
    log = presolved.learner().log();
    statistics = log.store().engine().statistics();
    Hulls hulls = reals == null ? null : new Hulls(presolved, reals);
    columns = reals == null ? new Columns(log) : new Columns(reals.columns());
    cost = new LpObjective(columns, goal, reals, this::boundReals);
    pool =
        new RowPool(
            presolved,
            columns,
            reals,
            hulls,
            cost.cutoffView < 0 ? Set.of() : requireNonNull(goal).expanded,
            isMostlyLinear);
    lp = pool.lp;
    clearImprovement =
        cost.realCutoff == null || cost.step.signum() > 0 ? Literals.TRUE : log.literals().fresh();
    log.literals().pin(clearImprovement);
    point = new double[columns.size()];
    solvedIn = new TrailedLong(log.store().engine().trail(), -1);
    checkedEvents = new TrailedLong(log.store().engine().trail(), 0);
    fixing = new ReducedCostFixing(this);
  }

  private void boundReals(double cutoff) {
    ImpliedBounds.find(columns, lp.rows, cutoff);
  }

  /** Whether doubles hold the terms of an objective exactly. */
  public static boolean suits(EventLog log, ObjectiveSum goal) {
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
      return pool.approximation == null || !pool.approximation.dependsOn(term);
    }
    double value =
        !Columns.isNegated(term)
            ? point[column]
            : Inequality.isLiteral(term) ? 1 - point[column] : -point[column];
    return value > (double) Inequality.least(log, term) - INTEGRAL;
  }

  @Override
  protected Outcome propagate() {
    double limit = cost.localCutoff();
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
      double before = objective;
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
      boolean gains =
          round < PLANE_ROUNDS && objective - before > PLANE_PROGRESS * (limit - objective);
      if (!hasPoint
          || !pool.renewAtNode(point, round < LAZY_ROUNDS, round < LAZY_ROUNDS || gains)) {
        return Outcome.fixpointIf(!hasPoint || narrow(limit));
      }
    }
  }

  Reason reason(double slack, boolean explains) {
    if (explains && log.level() > 0) {
      return lp.reason(slack, cost.cutoffView);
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
    if (hasPoint && cost.step.signum() > 0 && objective < limit + cost.step.doubleValue() / 1000) {
      // The cutoff is itself an objective that is wanted.
      return null;
    }
    isTied = hasPoint && !provesTies && cost.realCutoff != null;
    if (isTied) {
      return null;
    }
    read(lp.polish());
    if (!lp.seemsPruned(limit)) {
      return null;
    }
    excess = lp.safeExcess(limit);
    if (excess > 0 || (cost.realCutoff == null && !columns.hasClamped())) {
      return excess > 0 ? reason(excess, explainsFailures) : null;
    }
    Certifier.Proof proof =
        lp.exact.certify(cost.realCutoff == null ? null : cost.realCutoff.attained());
    if (proof == Certifier.Plain.INFEASIBLE
        || proof == Certifier.Plain.BOUNDED
        || (proof instanceof Certifier.Optimal optimal
            && cost.realCutoff != null
            && cost.realCutoff.excludes(optimal.objective()))) {
      return lp.exact.reason();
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
    if (log.level() == 0 && !cost.raise(safeBound)) {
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
    if (cost.realCutoff != null && Double.isFinite(bound)) {
      cost.raise(bound);
    }
    hasManyFixings = Double.isFinite(bound) && fixing.count(cost.cutoff()) > columns.size() / 8;
  }

  /** Whether the reduced costs of the last round at the root would fix many columns. */
  public boolean hasManyFixings() {
    return hasManyFixings;
  }
}
