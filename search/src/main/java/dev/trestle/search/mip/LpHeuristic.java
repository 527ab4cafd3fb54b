package dev.trestle.search.mip;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A primal heuristic that works from the LP relaxation, as a plug-in of {@link LpHeuristics}. It
 * searches with the learner, on the whole model. So its solutions are checked like any others, and
 * the clauses that it learns stay valid.
 */
abstract class LpHeuristic implements Worker {
  /**
   * What the heuristics of one relaxation share.
   *
   * @param reals null if the model has none
   */
  record Context(
      CdclRuns runs,
      LpPropagator relaxation,
      LpBranching branching,
      @Nullable RealConstraints reals,
      HeuristicOptions options) {}

  final CdclRuns runs;
  final EventLog log;
  final LpPropagator relaxation;
  final Columns columns;
  final LpBranching branching;
  final HeuristicOptions options;

  private final String name;

  LpHeuristic(String name, Context context) {
    this.name = name;
    runs = context.runs;
    relaxation = context.relaxation;
    branching = context.branching;
    options = context.options;
    columns = relaxation.columns;
    log = columns.log;
  }

  /** Looks for a solution, from the root, and gives way once it has done about so much work. */
  abstract void search(long budget);

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final boolean step(long budget) {
    long known = runs.solutions();
    search(budget);
    return runs.solutions() > known;
  }

  final boolean hasSolution() {
    return runs.towardBest() != null;
  }

  /** The unbounded integers of a model make dives and rounding drift without end. */
  final boolean hasUnboundedIntegers() {
    return columns.hasClamped();
  }

  /** Adds a literal to some assumptions, unless it is already decided. */
  final void assume(int literal, IntList assumptions) {
    if (log.literals().isOpen(literal)) {
      assumptions.add(literal);
    }
  }

  /**
   * Searches the neighbourhood in which some literals hold, and goes on after each solution. The
   * result is {@link Learner.Result#CORE} if nothing better is left in it.
   */
  final Learner.Result searchUnder(int[] literals, long budget) {
    Statistics statistics = log.store().engine().statistics();
    statistics.add(Counter.NEIGHBOURHOODS, 1);
    int[] assumptions = Arrays.copyOf(literals, literals.length + 1);
    assumptions[literals.length] = relaxation.clearImprovement;
    long end = log.work() + budget;
    while (true) {
      Learner.Result result =
          runs.search(
              relaxation,
              assumptions,
              () -> branching.prove(/* mayProbe= */ false),
              new Restarts().after(options.neighbourhoodConflicts()).until(end));
      if (result != Learner.Result.LEAF) {
        return result;
      }
      statistics.add(Counter.NEIGHBOURHOOD_SOLUTIONS, 1);
      if (!runs.toRoot()) {
        return Learner.Result.REFUTED;
      }
    }
  }

  /** Fixes each integer as near to a point as propagation allows, and backtracks a little. */
  final void roundToward(double[] point) {
    runs.search(
        null,
        new int[0],
        () -> branching.toward(point),
        new Restarts().after(options.neighbourhoodConflicts()));
  }
}
