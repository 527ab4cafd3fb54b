package dev.trestle.cluster;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Attempt;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A Spark executor's solvers for the latest search. They outlast a task, so each core loads the
 * problem once.
 */
final class SolverCache {
  /** A part with more solutions is split, to keep each task's result small. */
  private static final int MAX_VALUES = 1 << 20;

  private static @Nullable SolverCache latest;

  private final String search;
  private final Explorer.Factory factory;
  private final Queue<Solver> idle = new ConcurrentLinkedQueue<>();

  private SolverCache(String search, Explorer.Factory factory) {
    this.search = search;
    this.factory = factory;
  }

  static synchronized SolverCache of(String search, Supplier<Blueprint> blueprint) {
    if (latest == null || !latest.search.equals(search)) {
      // The last search's memory is needed for this one.
      latest = null;
      latest = new SolverCache(search, blueprint.get().open());
    }
    return latest;
  }

  TaskResult run(SparkTask task, SparkRound round) {
    Solver solver = Objects.requireNonNullElseGet(idle.poll(), () -> new Solver(factory, round));
    TaskResult result = solver.run(task, round);
    idle.add(solver);
    return result;
  }

  /** The solvers of one task at a time. */
  private static final class Solver {
    private final Limits limits = Limits.none().child();
    private final List<FoundSolution> unscored = new ArrayList<>();
    private final SharedIncumbent incumbent;
    private final Explorer explorer;

    Solver(Explorer.Factory factory, SparkRound round) {
      incumbent = new SharedIncumbent(round.aim(), round.maximize(), new Statistics(), this::keep);
      explorer = factory.build(limits, incumbent);
    }

    private void keep(FoundSolution found) {
      if (found.score() == null) {
        unscored.add(found);
        if (unscored.size() > 1 && (long) unscored.size() * found.values().size() > MAX_VALUES) {
          limits.endSlice();
        }
      }
    }

    TaskResult run(SparkTask task, SparkRound round) {
      if (round.toBeat() != null) {
        incumbent.requireBetterThan(round.toBeat());
      }
      unscored.clear();
      Statistics work = explorer.engine().statistics();
      long nodes = work.nodes();
      long failures = work.failures();
      Attempt attempt =
          incumbent.isSettled()
              ? new Attempt(Summary.NOTHING, List.of())
              : Attempt.on(explorer, task.part(), task.slice(), round.fanOut());
      boolean willRepeat = round.aim() == Aim.ALL && !attempt.parts().isEmpty();
      List<FoundSolution> solutions = new ArrayList<>(willRepeat ? List.of() : unscored);
      // An earlier task may have found it, and its result may be lost. This one has pruned by it
      // too.
      FoundSolution best = incumbent.best();
      if (best != null && requireNonNull(best.score()).beats(round.toBeat())) {
        solutions.add(best);
      }
      // Some searches tell their incumbent at once of a leaf that is open or has no bound.
      return new TaskResult(
          new Attempt(attempt.summary().plus(incumbent.summary()), attempt.parts()),
          solutions,
          work.nodes() - nodes,
          work.failures() - failures,
          null);
    }
  }
}
