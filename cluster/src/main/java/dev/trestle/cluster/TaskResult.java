package dev.trestle.cluster;

import dev.trestle.mediator.parallel.Attempt;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Summary;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a Spark task returns. Nothing else leaves an executor, so a task that is lost and run again
 * counts once.
 *
 * @param fault an error in the user's program, which another try would only repeat
 */
record TaskResult(
    Attempt attempt,
    List<FoundSolution> solutions,
    long nodes,
    long failures,
    @Nullable RuntimeException fault)
    implements Serializable {

  static TaskResult failed(RuntimeException fault) {
    return new TaskResult(new Attempt(Summary.NOTHING, List.of()), List.of(), 0, 0, fault);
  }
}
