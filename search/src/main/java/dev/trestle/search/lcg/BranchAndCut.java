package dev.trestle.search.lcg;

import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.search.lp.CutLoop;
import dev.trestle.search.lp.CutLoopOptions;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpBranching;
import dev.trestle.search.lp.LpOptions;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The work on one relaxation: cuts at the root, then a tree, and heuristics in between. */
final class BranchAndCut {
  /** The least work of one turn of the tree, or of a heuristic. */
  private static final long TURN = 60_000;

  /** There are more cuts once the root has fixed this part of the integers. */
  private static final double RESTART_PART = 0.15;

  /** The tree then starts again too, unless it has come this far. */
  private static final double TOO_FAR = 0.2;

  private static final long JUDGING_WORK = 2_000_000;

  /** What heuristics get for each unit of other work, after a success and after many failures. */
  private static final double FRESH_SHARE = 0.2;

  private static final double STALE_SHARE = 0.04;

  /** The same while the tree does not move the bound. */
  private static final double STALLED_SHARE = 0.7;

  /** So many heuristics run before the tree starts, whatever they cost. */
  private static final int FIRST_ATTEMPTS = 3;

  /** How often its heuristics have been tried, and how often since one last found a solution. */
  int attempts;

  int failures;

  private final Runs runs;
  private final LpPropagator relaxation;
  private final LpBranching branching;
  private final CutLoop cuts;
  private final LpHeuristics heuristics;
  private final TreeSearch tree;

  private double trivialBound;
  private boolean cutting = true;
  private long treeWork;
  private boolean hasJudgedCuts;
  private int openAtRestart;
  private long work;

  // The root as it was last solved, and the cutoff then.
  private Lp.SavedBasis rootBasis;
  private LpBranching.LpPoint rootPoint;
  private double rootCutoff = Double.NaN;

  /** The work that heuristics may still do. */
  private double credit;

  /** Builds the relaxation, at the root. */
  BranchAndCut(
      Runs runs,
      Presolved presolved,
      @Nullable RealConstraints reals,
      boolean isMostlyLinear,
      IntFunction<String> names) {
    this.runs = runs;
    relaxation =
        new LpPropagator(presolved, runs.objective, reals, isMostlyLinear, LpOptions.DEFAULT);
    branching = new LpBranching(relaxation, reals);
    cuts = new CutLoop(presolved, relaxation, reals, CutLoopOptions.DEFAULT);
    heuristics = new LpHeuristics(runs, relaxation, branching, reals);
    tree = new TreeSearch(runs, relaxation, branching, cuts, names);
    trivialBound = relaxation.cost.trivialBound() + relaxation.cost.constant().low();
    openAtRestart = branching.countOpen();
    rootBasis = relaxation.lp.basis();
    rootPoint = branching.point();
    runs.log.store().engine().post(relaxation);
  }

  /** Whether a new relaxation would do better, since the root has fixed most of this one. */
  boolean isOutdated() {
    return cutting && relaxation.hasShrunk();
  }

  void inherit(BranchAndCut older) {
    cuts.inherit(older.cuts);
    branching.inherit(older.branching);
    trivialBound = older.trivialBound;
    attempts = older.attempts;
    failures = older.failures;
  }

  /** The part of the way from the bound of propagation to the cutoff that it has gone. */
  double gapClosed() {
    double constant = relaxation.cost.constant().low();
    double reached = Math.max(cuts.bound() + constant, tree.open.bound());
    return (reached - trivialBound)
        / Math.max(1e-9, relaxation.cost.cutoff() + constant - trivialBound);
  }

  void step() {
    long start = runs.log.work();

    if ((cuts.hasStarted() || !cutting)
        && (attempts == 0 || (!cutting && attempts < FIRST_ATTEMPTS) || credit > 0)) {
      attempt();
    } else {
      advance();
      credit +=
          Math.max(isStalled() ? STALLED_SHARE : STALE_SHARE, FRESH_SHARE * Math.pow(0.7, failures))
              * (double) (runs.log.work() - start);
    }

    work += runs.log.work() - start;
  }

  /** A tree that does not move the bound can only be ended by a better solution. */
  private boolean isStalled() {
    return treeWork > JUDGING_WORK
        && tree.open.bound() <= cuts.bound() + relaxation.cost.constant().high();
  }

  private void advance() {
    if (cutting) {
      cutting = cuts.step();
      rootBasis = relaxation.lp.basis();
      rootPoint = branching.point();
      rootCutoff = Double.NaN;
      if (cutting && cuts.hasStarted() && relaxation.hasManyFixings()) {
        solveRoot();
      }
    } else if (relaxation.cost.cutoff() != rootCutoff) {
      solveRoot();
    } else if (isTimeToJudgeCuts() && cuts.dropIfPoor()) {
      restartTree();
      rootBasis = relaxation.lp.basis();
      rootCutoff = Double.NaN;
    } else {
      long start = runs.log.work();
      tree.step(TURN);
      treeWork += runs.log.work() - start;
    }
  }

  /** Once, when the tree has had time to find a good solution, unless they have gained nothing. */
  private boolean isTimeToJudgeCuts() {
    boolean isTime =
        !hasJudgedCuts
            && tree.open.progress() < TOO_FAR
            && (cuts.gapClosed() == 0
                || (runs.decisions.best() != null && treeWork > JUDGING_WORK));
    hasJudgedCuts |= isTime;
    return isTime;
  }

  private void restartTree() {
    if (treeWork > 0) {
      tree.open.restart();
    }
    treeWork = 0;
  }

  /** A better solution lets the reduced costs of the root fix more. */
  private void solveRoot() {
    rootCutoff = relaxation.cost.cutoff();
    relaxation.lp.restore(rootBasis);
    relaxation.invalidate();
    runs.runWith(relaxation, Runs.NO_ASSUMPTIONS, () -> Learner.DONE, new Restarts().after(0));
    rootBasis = relaxation.lp.basis();
    int open = branching.countOpen();
    if (runs.toRoot() && open < (1 - RESTART_PART) * openAtRestart) {
      openAtRestart = open;
      cuts.resume(!cutting);
      cutting = true;
      if (tree.open.progress() < TOO_FAR) {
        restartTree();
      }
    }
  }

  private void attempt() {
    long start = runs.log.work();
    long solutions = runs.solutions();
    long budget = Math.max(TURN, work / 8);
    LpBranching.LpPoint recent = tree.recentPoint;
    relaxation.lp.restore(rootBasis);
    heuristics.attempt(attempts, rootPoint, recent == null ? rootPoint : recent, budget);
    relaxation.lp.restore(rootBasis);
    relaxation.invalidate();
    attempts++;
    failures = runs.solutions() > solutions ? 0 : failures + 1;
    credit -= (failures == 0 ? 0.3 : 1) * (double) (runs.log.work() - start);
  }
}
