package dev.trestle.search;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.exact.NonlinearExplorer;
import dev.trestle.search.nonlinear.ProgramReader;
import dev.trestle.search.task.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound over boxes, in turns with the search that learns, on a small smooth programme
 * with integers. It has no cuts and learns nothing, but its boxes are not tied to a grid, and it
 * solves a convex relaxation as it is. They share the best solution, and whichever finishes first
 * has finished for both.
 */
final class SmoothTurns {
  /** The search that learns does this much alone, which settles the easiest models. */
  static final long HEAD_START = 500_000;

  /** Past this size of a problem, a box costs too much. */
  private static final long MAX_SIZE = 3000;

  /** Up to so many nodes of the graph it has its full share, and beyond that ever less. */
  private static final double SMALL_GRAPH = 200;

  // Its work for each unit of the other search's, while it has the better bound and otherwise.
  private static final double LEADING_SHARE = 2;
  private static final double TRAILING_SHARE = 0.4;

  /** The work of a box for each node of the graph. */
  private static final long BOX_WORK = 100;

  private final NonlinearExplorer.Steps steps;
  private final SharedIncumbent incumbent;
  private final Statistics statistics;
  private long seenWork;
  private double credit;
  private boolean isDone;

  private SmoothTurns(NonlinearExplorer.Steps steps, Engine engine, SharedIncumbent incumbent) {
    this.steps = steps;
    this.incumbent = incumbent;
    statistics = engine.statistics();
  }

  /** Null unless the task is one small smooth programme with integers and an objective. */
  static @Nullable SmoothTurns of(
      PresolvedModel presolved, Engine engine, SharedIncumbent incumbent) {
    Task task = presolved.task();
    TermNode cost = task.objective();
    if (cost == null
        || task.sort() != Sort.REAL
        || presolved.problem().size() > MAX_SIZE
        || presolved.request().isStrict()) {
      return null;
    }
    List<Unknown> unknowns = task.request().unknowns();
    NonlinearExplorer explorer =
        NonlinearExplorer.of(
            new ProgramReader.Source(unknowns, task.formulas(), cost),
            new Engine(engine),
            incumbent,
            values ->
                task.wantedAt(
                    unknowns.stream().map(values).toList(), Evaluation.enclosing(values)));
    NonlinearExplorer.Steps steps = explorer == null ? null : explorer.inSteps();
    return steps == null ? null : new SmoothTurns(steps, engine, incumbent);
  }

  /** Takes the turn that is due once the other search has done so much work. */
  void catchUp(long work) {
    Rational bound = incumbent.bound();
    boolean leads = bound == null || steps.bound() >= bound.doubleValue();
    credit +=
        (leads ? LEADING_SHARE : TRAILING_SHARE)
            * Math.min(1, SMALL_GRAPH / steps.size())
            * (double) Math.max(0, work - seenWork);
    seenWork = work;
    while (credit > 0 && !isDone && !incumbent.isSettled()) {
      statistics.nameWorker("boxes");
      long before = statistics.nodes();
      isDone = !steps.next();
      credit -= (double) (BOX_WORK * steps.size() * Math.max(1, statistics.nodes() - before));
      if (isDone && (steps.summary().unbounded() || !steps.summary().isOpen())) {
        incumbent.close(steps.summary());
      }
    }
  }
}
