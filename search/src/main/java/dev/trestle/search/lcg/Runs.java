package dev.trestle.search.lcg;

import static dev.trestle.fd.learning.Inequality.opposite;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Reason;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.real.interval.Rounding;
import dev.trestle.search.lp.LeafProgram;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.mip.CdclRuns;
import dev.trestle.search.mip.OpenNodes;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes runs of a learner from the root, under the bound of the incumbent, and takes their
 * solutions.
 */
final class Runs implements CdclRuns {
  /** What it costs to check a solution, for each variable. */
  private static final long CHECK_WORK = 5;

  static final int[] NO_ASSUMPTIONS = {};

  final Learner learner;
  final EventLog log;
  final Decisions decisions;
  final @Nullable ObjectiveSum objective;

  private final Presolved presolve;
  private final Incumbent incumbent;
  private final @Nullable RealConstraints reals;
  private final Exchange.@Nullable Port port;
  private final int[] booleans;
  private final OpenNodes ownTree = new OpenNodes();
  private long solutions;

  /** What the reals have at the present leaf. */
  private LeafProgram.@Nullable Leaf leaf;

  private @Nullable IntToDoubleFunction reportedRoot;
  private double turn = 1;
  private long knownLimit = Long.MAX_VALUE;

  Runs(
      Presolved presolve,
      Guidance guidance,
      @Nullable ObjectiveSum objective,
      Incumbent incumbent,
      @Nullable RealConstraints reals,
      Exchange.@Nullable Port port) {
    this.reals = reals;
    this.presolve = presolve;
    this.objective = objective;
    this.incumbent = incumbent;
    this.port = port;
    learner = presolve.learner();
    log = learner.log();
    booleans = presolve.booleans();
    int[] costs =
        objective == null
            ? NO_ASSUMPTIONS
            : IntStream.concat(Arrays.stream(objective.terms), IntStream.of(objective.view))
                .toArray();
    decisions = new Decisions(presolve, guidance, costs);
  }

  @Override
  public Learner learner() {
    return learner;
  }

  @Override
  public @Nullable ObjectiveSum objective() {
    return objective;
  }

  @Override
  public OpenNodes tree() {
    return port == null ? ownTree : port.tree();
  }

  @Override
  public void raiseBound(double least) {
    if (reals != null && reals.hasRealObjective()) {
      reals.cutoff().raiseBound(Rounding.exactly(least));
    } else if (objective != null) {
      incumbent.raiseBound(Math.min(incumbent.limit(), (long) Math.ceil(least)));
    }
  }

  @Override
  public boolean hasNews() {
    return incumbent.isFinal() || incumbent.limit() != knownLimit;
  }

  void shareTime() {
    incumbent.shareTime(log.work());
  }

  @Override
  public void leaveOpen(String reason) {
    incumbent.leaveOpen(reason);
  }

  @Override
  public long solutions() {
    return solutions;
  }

  /** Whether no other solution is wanted, as far as is known without going back to the root. */
  boolean isOver() {
    log.store().engine().limits().check();
    return (objective == null && solutions > 0) || incumbent.isFinal();
  }

  @Override
  public boolean toRoot() {
    if (isOver() || !learner.restart()) {
      return false;
    }
    if (port != null) {
      port.receive(learner);
      Snapshot theirs = port.best();
      Snapshot ours = decisions.best();
      if (theirs != null && (ours == null || theirs.objective < ours.objective)) {
        decisions.setBest(theirs);
      }
    }
    Map<IntVariable, Long> guide = incumbent.takeGuide();
    Snapshot known = decisions.best();
    if (!guide.isEmpty() && (known == null || known.objective > incumbent.limit())) {
      decisions.setBest(SolutionImport.snapshot(guide, presolve, incumbent.limit()));
    }
    knownLimit = incumbent.limit();
    if (objective != null && knownLimit < Long.MAX_VALUE) {
      learner.addClause(log.literals().ofView(opposite(objective.view), -knownLimit));
    }
    if (!learner.restart()) {
      return false;
    }
    if (objective != null) {
      incumbent.raiseBound(log.bound(objective.view));
    }
    return true;
  }

  /** One run from the root. A leaf that it ends at is a solution. */
  Learner.Result run(int[] assumptions, IntSupplier source, Restarts restarts) {
    return run(null, assumptions, source, restarts);
  }

  private Learner.Result run(
      @Nullable LpPropagator relaxation, int[] assumptions, IntSupplier source, Restarts restarts) {
    IntSupplier all =
        () -> {
          int literal = source.getAsInt();
          return literal != Learner.DONE || reals == null ? literal : examineReals(reals);
        };
    while (true) {
      Learner.Result result = learner.search(assumptions, all, restarts, relaxation);
      if (result != Learner.Result.LEAF) {
        return result;
      }
      Reason rejection = examineLeaf();
      if (rejection == null) {
        return result;
      }
      learner.rejectLeaf(rejection);
    }
  }

  /** Once the integers are fixed, a non-linear term may still ask for a decision. */
  private int examineReals(RealConstraints rows) {
    leaf = rows.examineLeaf();
    return leaf instanceof LeafProgram.Unfinished unfinished ? unfinished.literal() : Learner.DONE;
  }

  @Override
  public Learner.Result search(
      @Nullable LpPropagator relaxation, int[] assumptions, IntSupplier source, Restarts restarts) {
    long before = solutions;
    IntSupplier all =
        () -> {
          int literal = source.getAsInt();
          return literal != Learner.DONE ? literal : decisions.byActivity(true);
        };
    Learner.Result result = run(relaxation, assumptions, all, restarts);
    if (relaxation != null) {
      report(relaxation.rootPoint());
      log.store().engine().statistics().add(Counter.LP_SOLUTIONS, solutions - before);
    }
    return result;
  }

  @Override
  public void report(@Nullable IntToDoubleFunction root) {
    if (root != null && !root.equals(reportedRoot)) {
      reportedRoot = root;
      incumbent.relaxed(
          x -> root.applyAsDouble(presolve.termOf(x)) + (double) presolve.offsetOf(x));
    }
  }

  /** Returns null if the leaf is a wanted solution, and otherwise why it is not. */
  private @Nullable Reason examineLeaf() {
    if (leaf instanceof LeafProgram.Rejected rejected) {
      if (!rejected.proved()) {
        incumbent.leaveOpen("floating point could not cope with a linear programme");
      }
      return rejected.reason();
    }
    if (!log.store()
        .engine()
        .tentatively(() -> presolve.complete() && incumbent.offer((LeafProgram.Solved) leaf))) {
      Reason reason =
          reals != null && reals.hasRealObjective()
              ? reals.leaves().everything(true).reason()
              : log.newReason();
      if (reals == null || !reals.hasRealObjective()) {
        reason.giveUp();
      }
      return reason;
    }
    solutions++;
    log.charge(CHECK_WORK * log.store().variables().size());
    long[] values =
        log.store().variables().snapshot().stream().mapToLong(IntVariable::min).toArray();
    if (reals != null) {
      reals.readCells(values);
    }
    Snapshot solution = new Snapshot(values, log.literals(), booleans, incumbent.limit());
    decisions.setBest(solution);
    if (port != null) {
      port.publish(solution);
    }
    if (log.level() == 0 && (reals == null || reals.leaves().givesBest())) {
      // The root is the only leaf, and its best solution has been taken.
      learner.addClause();
    }
    return null;
  }

  @Override
  public @Nullable IntUnaryOperator towardBest() {
    Snapshot best = decisions.best();
    return best == null ? null : literal -> best.agreeing(literal, log.literals());
  }

  /**
   * The work by which a run should give way to other policies. Turns grow, so every search is
   * complete.
   */
  long endOfTurn() {
    return log.work() + (long) (turn * (double) (log.work() / 4 + 100_000));
  }

  /** Shortens the turns for a policy that has only this part of all the work. */
  void setPart(double part) {
    turn = Math.min(1, 4 * part);
  }

  void nameWorker(String name) {
    log.store().engine().statistics().nameWorker(name);
  }

  void count(Counter kind) {
    log.store().engine().statistics().add(kind, 1);
  }
}
