package dev.trestle.cluster;

import static java.util.Objects.requireNonNull;

import dev.trestle.Model;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.Threads;
import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Solves models on Apache Spark.
 *
 * <pre>{@code
 * long count = Cluster.on(spark).run(model -> {
 *   model.post(Globals.allDifferent(model.intVars("x", 12, 1, 12)));
 *   return model.count();
 * });
 * }</pre>
 */
public final class Cluster {
  private final JavaSparkContext spark;

  /**
   * Builds a model and solves it. It runs on the driver, and may also run on each executor as far
   * as its first search, so it must build the same model every time.
   *
   * @param <T> what it gives the driver
   */
  @FunctionalInterface
  public interface Task<T> extends Serializable {
    /** Is given an empty model, and must leave its number of threads alone. */
    T run(Model model);
  }

  private Cluster(JavaSparkContext spark) {
    this.spark = spark;
  }

  /** Returns a cluster that sends its jobs to a context, and never stops that. */
  public static Cluster on(JavaSparkContext spark) {
    return new Cluster(requireNonNull(spark));
  }

  /**
   * Runs a task. The executors do its model's first search, and the driver any later one. The call
   * that searches throws an {@link IllegalStateException} if Spark gives the job up.
   */
  public <T> T run(Task<T> task) {
    return task.run(staffed(new SparkExecutor(spark, () -> recipe(task), Threads.ONE)));
  }

  private static Recipe recipe(Task<?> task) {
    return executor -> task.run(staffed(executor));
  }

  private static Model staffed(SearchExecutor executor) {
    Model model = new Model();
    ModelAccess.get().setExecutor(model, executor);
    return model;
  }
}
