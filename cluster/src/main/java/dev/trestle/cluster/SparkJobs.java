package dev.trestle.cluster;

import dev.trestle.mediator.parallel.ExecutorFailure;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;

/** Runs the jobs of a search, and reads its settings. */
record SparkJobs(JavaSparkContext spark) {
  private static final long POLL_MILLIS = 20;
  private static final long BRIEF_MILLIS = 200;

  /** How many tasks can run at once. It changes as executors come and go. */
  int cores() {
    return spark.defaultParallelism();
  }

  Duration setting(String name, Duration otherwise) {
    return Duration.ofMillis(
        spark.getConf().getTimeAsMs("spark.trestle." + name, otherwise.toMillis() + "ms"));
  }

  Duration slice() {
    return Collections.max(List.of(setting("slice", Duration.ofSeconds(2)), Duration.ofMillis(1)));
  }

  /**
   * Starts a job whose results do not matter. It waits a moment, since Spark complains of tasks
   * that end after their context.
   */
  <T, R> void tryBriefly(List<T> inputs, Function<T, R> task) {
    try {
      start(inputs, task).get(BRIEF_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException unfinished) {
      // Nothing depends on it.
    }
  }

  /** Starts a job with a task for each input. */
  private <T, R> JavaFutureAction<List<R>> start(List<T> inputs, Function<T, R> task) {
    // Cancelling the job then interrupts its tasks, which their limits notice.
    spark.setInterruptOnCancel(true);
    return spark.parallelize(inputs, inputs.size()).map(task).collectAsync();
  }

  /**
   * Runs a job, and returns its results in the order of the inputs.
   *
   * @param check is called while it waits, and may throw to cancel the job
   */
  <T, R> List<R> run(List<T> inputs, Function<T, R> task, Runnable check) {
    JavaFutureAction<List<R>> job = start(inputs, task);
    try {
      while (true) {
        check.run();
        try {
          return job.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException interruption) {
          Thread.currentThread().interrupt();
        } catch (TimeoutException running) {
          // The check is made again.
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
