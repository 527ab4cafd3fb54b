package dev.trestle.cluster;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.WorkerThreads;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Attempt;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Threads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;

/**
 * Runs a depth-first search in rounds, each a Spark job with one task for each subproblem. Between
 * rounds the driver passes on the best score, and replaces the subproblems that ran too long by
 * their parts.
 */
final class SplitSearch {
  private static final int LEAST_FAN_OUT = 16;

  /** Short rounds spread a bound sooner, and long ones wait less at their ends. */
  private static final int TASKS_PER_CORE = 8;

  private final SparkJobs jobs;
  private final SharedIncumbent incumbent;
  private final Explorer own;
  private final Deque<SparkTask> waiting = new ArrayDeque<>();

  SplitSearch(SparkJobs jobs, SharedIncumbent incumbent, Explorer own) {
    this.jobs = jobs;
    this.incumbent = incumbent;
    this.own = own;
  }

  private int wantedParts() {
    return Math.max(SparkExecutor.LEAST_PARTS, Threads.PARTS_PER_WORKER * jobs.cores());
  }

  void run(Duration warmUp, Supplier<Blueprint> blueprint) {
    Duration slice = jobs.slice();
    Attempt.open(own, incumbent, warmUp, wantedParts())
        .forEach(part -> waiting.add(new SparkTask(part, slice)));
    if (waiting.isEmpty()) {
      return;
    }
    String name = UUID.randomUUID().toString();
    Broadcast<Blueprint> shared = jobs.spark().broadcast(blueprint.get());
    try {
      while (!waiting.isEmpty() && !incumbent.isSettled()) {
        int fanOut = Math.max(LEAST_FAN_OUT, wantedParts() / waiting.size());
        play(
            new SparkRound(
                name, shared, incumbent.aim(), incumbent.maximizes(), incumbent.score(), fanOut));
      }
    } finally {
      shared.unpersist();
    }
  }

  private void play(SparkRound round) {
    int cores = jobs.cores();
    // A count has nothing to pass on.
    int size = incumbent.aim() == Aim.COUNT ? wantedParts() : TASKS_PER_CORE * cores;
    List<SparkTask> tasks =
        Stream.generate(waiting::remove).limit(Math.min(size, waiting.size())).toList();
    // A long task holds nobody up while others are waiting, so each wave still to come adds a
    // slice.
    List<SparkTask> stretched =
        IntStream.range(0, tasks.size())
            .mapToObj(i -> tasks.get(i).stretched(1 + (tasks.size() - 1 - i) / cores))
            .toList();
    Engine engine = own.engine();
    List<TaskResult> results = jobs.run(stretched, round, engine.limits()::poll);
    for (TaskResult result : results) {
      WorkerThreads.rethrow(result.fault());
      engine.statistics().countNodes(result.nodes(), result.failures());
      result.solutions().forEach(incumbent::post);
      incumbent.add(result.attempt().summary());
    }
    for (int i = tasks.size() - 1; i >= 0; i--) {
      new ArrayDeque<>(tasks.get(i).followedBy(results.get(i).attempt().parts()))
          .descendingIterator()
          .forEachRemaining(waiting::push);
    }
  }
}
