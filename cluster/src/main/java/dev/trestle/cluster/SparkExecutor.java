package dev.trestle.cluster;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.WorkerThreads;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Attempt;
import dev.trestle.mediator.parallel.ExecutorFailure;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Threads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * Runs a search in rounds, each a Spark job with one task for each subproblem. Between rounds the
 * driver passes on the best score, and replaces the subproblems that ran too long by their parts.
 */
final class SparkExecutor implements SearchExecutor {
  /**
   * A goal picks the search to share by this number, so the driver and the executors must agree on
   * it.
   */
  static final int LEAST_PARTS = 256;

  private static final int LEAST_FAN_OUT = 16;

  /** Short rounds spread a bound sooner, and long ones wait less at their ends. */
  private static final int TASKS_PER_CORE = 8;

  private static final long POLL_MILLIS = 50;

  private final JavaSparkContext spark;
  private final Supplier<Recipe> recipe;
  private final SearchExecutor afterwards;
  private boolean used;

  /** The recipe leads to the first search only, so another executor does those that follow. */
  SparkExecutor(JavaSparkContext spark, Supplier<Recipe> recipe, SearchExecutor afterwards) {
    this.spark = spark;
    this.recipe = recipe;
    this.afterwards = afterwards;
  }

  @Override
  public int parts() {
    return LEAST_PARTS;
  }

  private int wantedParts() {
    return Math.max(LEAST_PARTS, Threads.PARTS_PER_WORKER * spark.defaultParallelism());
  }

  private Duration setting(String name, Duration otherwise) {
    return Duration.ofMillis(
        spark.getConf().getTimeAsMs("spark.trestle." + name, otherwise.toMillis() + "ms"));
  }

  @Override
  public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
    if (used) {
      afterwards.search(incumbent, own, others);
      return;
    }
    used = true;
    Duration slice =
        Collections.max(List.of(setting("slice", Duration.ofSeconds(2)), Duration.ofMillis(1)));
    Deque<SparkTask> waiting = new ArrayDeque<>();
    Attempt.open(own, incumbent, setting("warmUp", Threads.WARM_UP), wantedParts())
        .forEach(part -> waiting.add(new SparkTask(part, slice)));
    if (waiting.isEmpty()) {
      return;
    }
    String name = UUID.randomUUID().toString();
    Broadcast<Recipe> shared = spark.broadcast(recipe.get());
    try {
      while (!waiting.isEmpty() && !incumbent.isSettled()) {
        int fanOut = Math.max(LEAST_FAN_OUT, wantedParts() / waiting.size());
        play(
            new SparkRound(
                name, shared, incumbent.aim(), incumbent.maximizes(), incumbent.score(), fanOut),
            waiting,
            incumbent,
            own.engine());
      }
    } finally {
      shared.unpersist();
    }
  }

  private void play(
      SparkRound round, Deque<SparkTask> waiting, SharedIncumbent incumbent, Engine engine) {
    // A count has nothing to pass on.
    int size =
        incumbent.aim() == Aim.COUNT ? wantedParts() : TASKS_PER_CORE * spark.defaultParallelism();
    List<SparkTask> tasks =
        Stream.generate(waiting::remove).limit(Math.min(size, waiting.size())).toList();
    // A long task holds nobody up while others are waiting, so each wave still to come adds a
    // slice.
    int cores = spark.defaultParallelism();
    List<SparkTask> stretched =
        IntStream.range(0, tasks.size())
            .mapToObj(i -> tasks.get(i).stretched(1 + (tasks.size() - 1 - i) / cores))
            .toList();
    List<TaskResult> results = collect(round, stretched, engine.limits());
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

  private List<TaskResult> collect(SparkRound round, List<SparkTask> tasks, Limits limits) {
    // Cancelling the job then interrupts its tasks, which their limits notice.
    spark.setInterruptOnCancel(true);
    JavaFutureAction<List<TaskResult>> job =
        spark.parallelize(tasks, tasks.size()).map(round).collectAsync();
    try {
      limits.check();
      while (true) {
        try {
          return job.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException interruption) {
          Thread.currentThread().interrupt();
          limits.check();
        } catch (TimeoutException running) {
          limits.check();
        } catch (ExecutionException failure) {
          Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
          throw new ExecutorFailure("Spark gave up: " + Connection.firstLine(cause), cause);
        }
      }
    } finally {
      job.cancel(true);
    }
  }
}
