package dev.trestle.cluster;

import dev.trestle.kernel.Refusal;
import dev.trestle.lang.ProgramException;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Score;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * The function of the tasks of one Spark job.
 *
 * @param search tells this search from all others
 * @param toBeat the best score of the rounds before
 * @param fanOut into how many parts one that runs too long is split
 */
record SparkRound(
    String search,
    Broadcast<Blueprint> blueprint,
    Aim aim,
    boolean maximize,
    @Nullable Score toBeat,
    int fanOut)
    implements org.apache.spark.api.java.function.Function<SparkTask, TaskResult> {

  @Override
  public TaskResult call(SparkTask task) {
    try {
      return SolverCache.of(search, blueprint::value).run(task, this);
    } catch (Refusal | ProgramException fault) {
      return TaskResult.failed(fault);
    }
  }
}
