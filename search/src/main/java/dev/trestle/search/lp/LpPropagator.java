package dev.trestle.search.lp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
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
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.search.lp.NodeResult.Status;
import java.util.Arrays;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The LP relaxation of the whole model, as a propagator of the CDCL search. It prunes a node whose
 * bound is past the cutoff, and narrows integers by reduced-cost fixing. The duals give the reasons
 * for both, so the search learns from them.
 */
public final class LpPropagator extends Propagator implements Explainer.Eager {
  /** Fixings are many if they concern one column in so many. */
  private static final int MANY_FIXINGS_DIVISOR = 8;

  /** An objective within a step over this of the cutoff counts as equal to it. */
  private static final int STEP_TOLERANCE_DIVISOR = 1000;

  /** Doubles hold terms up to here exactly, with room for their weights. */
  private static final long MAX_OBJECTIVE_TERM = 1L << 46;

  /** A value this near a whole number counts as one. No proof rests on that. */
  public static final double INTEGRAL = 1e-6;

  /** Building a new relaxation pays only if it has at least so many columns fewer. */
  private static final int LEAST_SHRINKING = 100;

  public final Lp lp;
  public final LpObjective cost;

  /**
   * A literal that demands a clear improvement on the best solution, so that ties need no exact
   * arithmetic. Nothing needs it true, so clauses that rest on it lose no solution.
   */
  public final int clearImprovement;

  public final EventLog log;
  public final Columns columns;
  public final RowPool pool;

  /** The last optimum. */
  public final double[] point;

  private double objective;

  /** Is told the objective of the next solve, once. */
  private @Nullable DoubleConsumer observer;

  private final Statistics statistics;
  // The point is still optimal while the search is below its node, and no bound excludes it.
  private final TrailedLong solvedIn;
  private final TrailedLong checkedEvents;
  private long solves;
  private boolean isNew = true;
  private @Nullable IntToDoubleFunction rootPoint;
  private boolean hasPoint;
  private double solvedFor;
  private double safeBound = Double.NEGATIVE_INFINITY;

  private double rootBound = Double.NEGATIVE_INFINITY;
  private boolean hasManyFixings;

  private final IntList scratch = new IntList();
  private final ReducedCostFixing fixing;
  private final Learner learner;
  private final LpOptions options;

  /** The call of {@link #solveNode} that is under way. Null while the learner drives the search. */
  private @Nullable NodeSolve node;

  /** Carries the options of one node through the learner's propagation, and its results back. */
  private static final class NodeSolve {
    final NodeOptions options;
    final IntList fixings = new IntList();
    boolean isPruned;
    boolean isTied;

    NodeSolve(NodeOptions options) {
      this.options = options;
    }
  }

  /** Builds the relaxation at the root. The objective is null if any solution will do. */
  public LpPropagator(
      Presolved presolved,
      @Nullable ObjectiveSum goal,
      @Nullable RealConstraints reals,
      boolean isMostlyLinear,
      LpOptions options) {
    super(Priority.SIMPLEX);
    this.options = options;
    learner = presolved.learner();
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
            isMostlyLinear,
            options);
    lp = pool.lp;
    clearImprovement =
        cost.realCutoff == null || cost.step.signum() > 0 ? Literals.TRUE : log.literals().fresh();
    log.literals().pin(clearImprovement);
    point = new double[columns.size()];
    solvedIn = new TrailedLong(log.store().engine().trail(), -1);
    checkedEvents = new TrailedLong(log.store().engine().trail(), 0);
    fixing = new ReducedCostFixing(lp, cost, options);
  }

  private void boundReals(double cutoff) {
    ImpliedBounds.find(columns, lp.rows, cutoff);
  }

  /** Whether doubles hold the terms of an objective exactly. */
  public static boolean suits(EventLog log, ObjectiveSum goal) {
    return Arrays.stream(goal.terms)
        .allMatch(
            term ->
                Math.max(-Inequality.least(log, term), Inequality.greatest(log, term))
                    < MAX_OBJECTIVE_TERM);
  }

  @Override
  protected void subscribe() {}

  /**
   * Propagates and solves the LP at the present node, for a search that keeps its own tree. If the
   * node does not survive, the caller must have the learner learn or backjump.
   */
  public NodeResult solveNode(NodeOptions how) {
    NodeSolve solve = new NodeSolve(how);
    node = solve;
    invalidate();
    boolean survives = learner.propagate(this);
    node = null;
    Status open = solve.isTied ? Status.TIED : Status.OPEN;
    Status pruned = solve.isPruned ? Status.PRUNED_BY_LP : Status.PRUNED_BY_PROPAGATION;
    return new NodeResult(survives ? open : pruned, solve.fixings.toArray());
  }

  /** Has the objective of the next solve reported, which is infinite if the LP is infeasible. */
  public void observeNextSolve(@Nullable DoubleConsumer next) {
    observer = next;
  }

  /** Whether the point is an optimum of the present node, or a solution if there is no optimum. */
  public boolean isSolved() {
    return hasPoint && solvedIn.get() == solves;
  }

  /** The objective of the last solve, without the constant. It is not a safe bound. */
  public double objective() {
    return objective;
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
  public void read(Ending ending) {
    hasPoint = ending == Ending.OPTIMAL || (ending == Ending.UNBOUNDED && columns.hasClamped());
    objective = lp.simplex.objective();
    if (hasPoint) {
      lp.simplex.readValues(point);
    }
    double[] inside = log.level() == 0 ? lp.simplex.takeInteriorPoint() : null;
    if (inside != null) {
      rootPoint = term -> valueOf(term, inside);
      readRootBound();
    } else if (hasPoint && log.level() == 0) {
      double[] values = point.clone();
      rootPoint = term -> valueOf(term, values);
    }
  }

  /**
   * The value of each term at the last optimum of the root, or null before the first. It is the
   * same object until the root is solved again.
   */
  public @Nullable IntToDoubleFunction rootPoint() {
    return rootPoint;
  }

  /** NaN for a term without a column. */
  private double valueOf(int term, double[] values) {
    int column = columns.find(term);
    if (column < 0) {
      return Double.NaN;
    }
    double value = values[column];
    return !Columns.isNegated(term) ? value : Inequality.isLiteral(term) ? 1 - value : -value;
  }

  /** The integers whose values at the point are not whole. */
  public int[] fractional() {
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

  /** Whether the last point is still within the lower bound of a term that has just risen. */
  private boolean admitsPoint(int term) {
    int column = columns.find(term);
    if (column < 0) {
      return pool.approximation == null || !pool.approximation.dependsOn(term);
    }
    return valueOf(term, point) > (double) Inequality.least(log, term) - INTEGRAL;
  }

  @Override
  protected Outcome propagate() {
    if (isNew) {
      // Posting wakes it, but the first solve is left to the cut loop, which works in short steps.
      isNew = false;
      return Outcome.FIXPOINT;
    }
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
      Ending ending = lp.solve(limit, options.maxNodePivots());
      read(ending);
      if (observer != null) {
        observer.accept(ending == Ending.INFEASIBLE ? Double.POSITIVE_INFINITY : objective);
      }
      observer = null;
      if (node != null) {
        node.isTied = false;
      }
      Reason refutation = refuteAsUnclear(limit);
      refutation = refutation == null && lp.seemsPruned(limit) ? refute(limit) : refutation;
      if (refutation != null) {
        statistics.add(Counter.LP_CONFLICTS, 1);
        refutation.keep();
        if (node != null) {
          node.isPruned = true;
        }
        return Outcome.FAILED;
      }
      boolean gains =
          round < options.planeRounds()
              && objective - before > options.minPlaneProgress() * (limit - objective);
      if (!hasPoint
          || !pool.renewAtNode(
              point, round < options.lazyRounds(), round < options.lazyRounds() || gains)) {
        return Outcome.fixpointIf(!hasPoint || narrow(limit));
      }
    }
  }

  private Reason reasonToPrune(double slack) {
    boolean explains = node == null || node.options.explainsPrune();
    return explains ? lp.reasonBelowRoot(slack, cost.cutoffView) : lp.allDecisions();
  }

  /** Prunes a node that cannot give a {@link #clearImprovement}, while one is demanded. */
  private @Nullable Reason refuteAsUnclear(double limit) {
    double lower = limit - options.clearImprovement() * (1 + Math.abs(limit));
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
    Reason reason = lp.reason(excess, Lp.NO_VIEW);
    reason.literal(clearImprovement);
    return reason;
  }

  /**
   * Tries to prove that the node is past the cutoff: by a safe bound, by one on fresh factors, and
   * at last in exact arithmetic, which alone can tell a tie with the best solution from a slight
   * improvement. Null if it is not proved.
   */
  private @Nullable Reason refute(double limit) {
    double excess = lp.safeExcess(limit);
    if (excess > 0) {
      return reasonToPrune(excess);
    }
    if (clearImprovement != Literals.TRUE && log.literals().isTrue(clearImprovement)) {
      // That literal is only ever true as a decision, so this reason has it, and needs no proof.
      return lp.allDecisions();
    }
    if (hasPoint
        && cost.step.signum() > 0
        && objective < limit + cost.step.doubleValue() / STEP_TOLERANCE_DIVISOR) {
      // The cutoff is a whole step below the best solution, so a node that reaches it must stay.
      return null;
    }
    if (hasPoint && node != null && !node.options.provesTies() && cost.realCutoff != null) {
      node.isTied = true;
      return null;
    }
    read(lp.polish());
    if (!lp.seemsPruned(limit)) {
      return null;
    }
    excess = lp.safeExcess(limit);
    if (excess > 0 || (cost.realCutoff == null && !columns.hasClamped())) {
      return excess > 0 ? reasonToPrune(excess) : null;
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
      fixing.narrow(safeBound, limit, node == null ? null : node.fixings);
    }
    return true;
  }

  /**
   * After a solve at the root, takes its safe bound, and counts what its reduced costs would fix.
   */
  public void readRootBound() {
    double bound = lp.safeBound();
    rootBound = Rounding.addDown(bound, cost.constant().low());
    hasManyFixings =
        Double.isFinite(bound)
            && fixing.count(cost.cutoff()) > columns.size() / MANY_FIXINGS_DIVISOR;
  }

  /** That bound, with the constant. It holds for every solution that is still wanted. */
  public double rootBound() {
    return rootBound;
  }

  /** Whether the reduced costs of the last round at the root would fix many columns. */
  public boolean hasManyFixings() {
    return hasManyFixings;
  }
}
