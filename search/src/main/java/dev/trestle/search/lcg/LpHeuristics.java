package dev.trestle.search.lcg;

import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.search.lp.FeasibilityJump;
import dev.trestle.search.lp.FeasibilityPump;
import dev.trestle.search.lp.LpBranching;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Looks for solutions by the points of the relaxation: dives, and searches of neighbourhoods. */
final class LpHeuristics {
  private static final int DIVE_CONFLICTS = 5;

  /** While there is no solution, each dive may have so many more than the last. */
  private static final long FIRST_DIVE_CONFLICTS = 40;

  private static final double MOST_RELEASED = 0.6;
  private static final int NEIGHBOURHOOD_CONFLICTS = 150;

  private static final List<LpBranching.Dive> DIVES = List.of(LpBranching.Dive.values());

  private final Runs runs;
  private final LpPropagator relaxation;
  private final LpBranching branching;
  private final Restarts restarts = new Restarts();
  private final boolean hasWideIntegers;

  /** Null unless the objective is an integer. */
  private final @Nullable ObjectiveSum wholeObjective;

  private int dives;

  /** The part of what agrees that is left free all the same. */
  private double released;

  private int aims;
  private int boxes;
  private int firstTries;
  private int neighbourhoods;

  LpHeuristics(
      Runs runs, LpPropagator relaxation, LpBranching branching, @Nullable RealConstraints reals) {
    this.runs = runs;
    wholeObjective = reals != null && reals.hasRealObjective() ? null : runs.objective;
    hasWideIntegers = reals != null && reals.hasWideIntegers();
    this.relaxation = relaxation;
    this.branching = branching;
  }

  /**
   * Runs the heuristic whose turn it is. The first is a dive, and so is every fourth. A turn that
   * has no use in this model, or at this stage, goes to the neighbourhood of the recent point.
   */
  void attempt(int turn, LpBranching.LpPoint root, LpBranching.LpPoint recent, long budget) {
    boolean lacksSolution = runs.decisions.best() == null;
    if (hasWideIntegers && turn % 2 == 0) {
      searchBox(root.values, budget);
    } else if (lacksSolution && turn % 2 == 0 && turn > 0) {
      seekFirst(budget);
    } else if ((turn == 0 || turn % 4 == 3) && !hasWideIntegers) {
      dive();
    } else if (wholeObjective != null && turn % 4 == (lacksSolution ? 1 : 2) && turn > 1) {
      searchNearBound(wholeObjective, 2 * budget);
    } else {
      searchNear(recent, budget);
    }
  }

  /** Dives from the root, by the next rule. */
  private void dive() {
    runs.nameWorker("dive");
    LpBranching.Dive rule = DIVES.get(dives++ % DIVES.size());
    IntUnaryOperator best = runs.towardBest();
    runs.runWith(
        relaxation,
        new int[] {relaxation.clearImprovement},
        () -> branching.dive(rule, best),
        restarts.after(best == null ? FIRST_DIVE_CONFLICTS * dives : DIVE_CONFLICTS));
  }

  /** For want of any solution: follows the point that the jump or the pump suggests, in turn. */
  private void seekFirst(long budget) {
    runs.nameWorker(firstTries % 2 == 0 ? "jump" : "pump");
    double[] point =
        firstTries++ % 2 == 0
            ? new FeasibilityJump(relaxation).search(budget)
            : FeasibilityPump.search(relaxation, budget);
    if (point != null) {
      runs.run(
          Runs.NO_ASSUMPTIONS,
          () -> {
            int literal = branching.toward(point);
            return literal != Learner.DONE ? literal : runs.decisions.byActivity(true);
          },
          restarts.after(NEIGHBOURHOOD_CONFLICTS));
    }
  }

  /**
   * Searches as if there were a solution near the bound of an integer objective. Reduced costs then
   * fix most variables, so it is quick to find one or to raise the bound.
   */
  private void searchNearBound(ObjectiveSum objective, long budget) {
    long least = runs.log.bound(objective.view);
    long gap = Math.min(-runs.log.bound(objective.view ^ 1) - least, Math.abs(least) / 20);
    search(
        new int[] {
          runs.log.literals().ofView(objective.view ^ 1, -least - (gap >> Math.max(1, 5 - aims++)))
        },
        budget);
  }

  /**
   * Searches a box around a point, which is twice as wide each time. A tree alone might drift along
   * a ray.
   */
  private void searchBox(double[] point, long budget) {
    search(branching.box(point, 4L << Math.min(30, boxes++)), budget);
  }

  /** Searches where a point agrees with the best solution, and now and then where it is whole. */
  private void searchNear(LpBranching.LpPoint point, long budget) {
    int[] kept = branching.agreement(point, neighbourhoods++ % 4 == 0 ? null : runs.towardBest());
    long end = runs.log.work() + budget;
    // A neighbourhood that is soon exhausted grows, and one that is not shrinks.
    Learner.Result result;
    do {
      result =
          search(
              Arrays.copyOfRange(kept, (int) (released * kept.length), kept.length),
              end - runs.log.work());
      released =
          result == Learner.Result.CORE
              ? Math.min(MOST_RELEASED, 2 * released + 0.01)
              : released / 3;
    } while (result == Learner.Result.CORE
        && runs.log.work() < end
        && released < MOST_RELEASED
        && runs.toRoot());
  }

  private Learner.Result search(int[] kept, long budget) {
    runs.count(Counter.NEIGHBOURHOODS);
    runs.nameWorker("LP neighbourhood");
    int[] assumptions = Arrays.copyOf(kept, kept.length + 1);
    assumptions[kept.length] = relaxation.clearImprovement;
    long end = runs.log.work() + budget;
    while (true) {
      Learner.Result result =
          runs.runWith(
              relaxation,
              assumptions,
              () -> branching.prove(false),
              restarts.after(NEIGHBOURHOOD_CONFLICTS).until(end));
      if (result != Learner.Result.LEAF) {
        return result;
      }
      runs.count(Counter.NEIGHBOURHOOD_SOLUTIONS);
      if (!runs.toRoot()) {
        return Learner.Result.REFUTED;
      }
    }
  }
}
