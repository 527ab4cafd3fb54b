package dev.trestle.search.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.real.lp.Ending;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpOptions;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.lp.SmoothTerms;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Branch and cut on one LP relaxation: rounds of cuts at the root, then a branch-and-bound tree,
 * with primal heuristics in between. It works in short steps, so that other searches can take turns
 * with it. When the root has fixed many integers it restarts, with more cuts and a new tree.
 */
public final class BranchAndCut {
  /** Keeps a gap that is closed from dividing by zero. */
  private static final double LEAST_GAP = 1e-9;

  // Bound tightening may take this much work, and besides that one part in so many of all.
  private static final long TIGHTENING_WORK = 500_000;
  private static final int TIGHTENING_DIVISOR = 5;

  /** The root starts again once the factors have lost this part of their ranges. */
  private static final double LEAST_TIGHTENING = 0.05;

  private final TreeOptions options = TreeOptions.DEFAULT;
  private final CdclRuns runs;
  private final EventLog log;
  private final LpPropagator relaxation;
  private final LpBranching branching;
  private final CutLoop cuts;
  private final LpHeuristics heuristics;
  private final TreeSearch tree;

  private double trivialBound;
  private boolean cutting = true;
  private long treeWork;
  private long tighteningWork;
  private double tightenedFor = Double.NaN;
  private boolean hasJudgedCuts;
  private int openAtRestart;
  private long work;

  // The root as it was last solved, and the cutoff then.
  private Lp.SavedBasis rootBasis;
  private LpPoint rootPoint;
  private double rootCutoff = Double.NaN;

  /** Builds the relaxation, at the root. */
  public BranchAndCut(
      CdclRuns runs,
      Presolved presolved,
      @Nullable RealConstraints reals,
      boolean isMostlyLinear,
      IntFunction<String> names) {
    this.runs = runs;
    log = runs.learner().log();
    relaxation =
        new LpPropagator(presolved, runs.objective(), reals, isMostlyLinear, LpOptions.DEFAULT);
    branching = new LpBranching(relaxation, reals, BranchingOptions.DEFAULT);
    cuts = new CutLoop(presolved, relaxation, reals, CutLoopOptions.DEFAULT);
    heuristics =
        new LpHeuristics(
            new LpHeuristic.Context(runs, relaxation, branching, reals, HeuristicOptions.DEFAULT),
            () -> rootPoint,
            this::recentPoint);
    tree = new TreeSearch(runs, relaxation, branching, cuts, names, options);
    trivialBound = relaxation.cost.trivialBound() + relaxation.cost.constant().low();
    openAtRestart = branching.countOpen();
    rootBasis = relaxation.lp.basis();
    rootPoint = new LpPoint(relaxation);
    log.store().engine().post(relaxation);
  }

  /** Whether a new relaxation would do better, since the root has fixed most of this one. */
  public boolean isOutdated() {
    return cutting && relaxation.hasShrunk();
  }

  public void inherit(BranchAndCut older) {
    cuts.inherit(older.cuts);
    branching.inherit(older.branching);
    trivialBound = older.trivialBound;
    heuristics.inherit(older.heuristics);
  }

  /**
   * The part of the gap that the LP has closed, from the bound of propagation alone up to the
   * cutoff.
   */
  public double gapClosed() {
    double constant = relaxation.cost.constant().low();
    double reached = Math.max(cuts.bound() + constant, tree.open.bound());
    return (reached - trivialBound)
        / Math.max(LEAST_GAP, relaxation.cost.cutoff() + constant - trivialBound);
  }

  public void step() {
    long start = log.work();
    if ((cuts.isReadyForHeuristics() || !cutting) && heuristics.isDue(cutting)) {
      runHeuristic();
    } else {
      advance();
      heuristics.earn(
          (long) ((isStalled() ? 1 : 1 - progress()) * (double) (log.work() - start)), isStalled());
    }
    work += log.work() - start;
  }

  /**
   * Whether the tree has long failed to raise the bound. Only a better solution can then end it.
   */
  private boolean isStalled() {
    return treeWork > options.judgingWork()
        && tree.open.bound() <= cuts.bound() + relaxation.cost.constant().high();
  }

  private void advance() {
    if (cutting) {
      cutting = cuts.step();
      if (Double.isFinite(relaxation.rootBound())) {
        runs.raiseBound(relaxation.rootBound());
      }
      if (!relaxation.lp.isOptimal() && !cuts.hasStarted()) {
        // A long first solve has the barrier's point before it has a basis.
        runs.report(relaxation.rootPoint());
      }
      rootBasis = relaxation.lp.basis();
      rootPoint = new LpPoint(relaxation);
      rootCutoff = Double.NaN;
      if (cutting && cuts.hasStarted() && relaxation.hasManyFixings()) {
        solveRoot();
      }
    } else if (relaxation.cost.cutoff() != rootCutoff) {
      solveRoot();
    } else if (isTimeToTighten()) {
      tighten();
    } else if (isTimeToJudgeCuts() && cuts.dropIfPoor()) {
      restartTree();
      rootBasis = relaxation.lp.basis();
      rootCutoff = Double.NaN;
    } else {
      long start = log.work();
      tree.step(options.turnWork());
      treeWork += log.work() - start;
    }
  }

  /**
   * The cuts are judged once: at once if they have gained nothing, and otherwise when the tree has
   * had time to find a good solution.
   */
  private boolean isTimeToJudgeCuts() {
    boolean isTime =
        !hasJudgedCuts
            && tree.open.progress() < options.maxRestartProgress()
            && (cuts.gapClosed() == 0
                || (runs.towardBest() != null && treeWork > options.judgingWork()));
    hasJudgedCuts |= isTime;
    return isTime;
  }

  /** The factors of terms are narrowed for each new cutoff, and for as long as that gains much. */
  private boolean isTimeToTighten() {
    return relaxation.pool.approximation != null
        && tightenedFor != rootCutoff
        && tighteningWork <= TIGHTENING_WORK + work / TIGHTENING_DIVISOR;
  }

  private void tighten() {
    long start = log.work();
    tightenedFor = rootCutoff;
    relaxation.lp.restore(rootBasis);
    relaxation.invalidate();
    if (relaxation.lp.solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE) == Ending.OPTIMAL) {
      SmoothTerms.Tightening found =
          requireNonNull(relaxation.pool.approximation)
              .tighten(relaxation.lp, rootCutoff, TIGHTENING_WORK);
      Arrays.stream(found.literals().toArray()).forEach(runs.learner()::addClause);
      if (runs.toRoot() && found.gain() > LEAST_TIGHTENING) {
        tightenedFor = Double.NaN;
        restart();
      }
    }
    tighteningWork += log.work() - start;
  }

  private void restart() {
    cuts.resume(!cutting);
    cutting = true;
    if (tree.open.progress() < options.maxRestartProgress()) {
      restartTree();
    }
  }

  private void restartTree() {
    if (treeWork > 0) {
      tree.open.restart();
    }
    treeWork = 0;
  }

  /**
   * Solves the root again, since a better cutoff lets its reduced costs fix more. Restarts if they
   * have fixed enough.
   */
  private void solveRoot() {
    rootCutoff = relaxation.cost.cutoff();
    relaxation.lp.restore(rootBasis);
    relaxation.invalidate();
    runs.search(relaxation, new int[0], () -> Learner.DONE, new Restarts().after(0));
    rootBasis = relaxation.lp.basis();
    int open = branching.countOpen();
    if (runs.toRoot() && open < (1 - options.restartPart()) * openAtRestart) {
      openAtRestart = open;
      restart();
    }
  }

  /** Each heuristic starts from the basis of the root, and so does whatever comes next. */
  private void runHeuristic() {
    relaxation.lp.restore(rootBasis);
    heuristics.attempt(work);
    relaxation.lp.restore(rootBasis);
    relaxation.invalidate();
  }

  /** The LP point of a recent node, or else that of the root. */
  LpPoint recentPoint() {
    LpPoint recent = tree.recentPoint();
    return recent == null ? rootPoint : recent;
  }

  /** How many turns its heuristics have had. */
  public int attempts() {
    return heuristics.attempts();
  }

  /** How many of the last of those in a row have found no solution. */
  public int failures() {
    return heuristics.failures();
  }

  /** About what part of its tree it has searched. */
  public double progress() {
    return Math.max(0, Math.min(1, tree.open.progress()));
  }

  /** How many rows the LP has now. */
  public int rows() {
    return relaxation.lp.rows().size();
  }
}
