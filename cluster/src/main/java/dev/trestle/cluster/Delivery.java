package dev.trestle.cluster;

import dev.trestle.mediator.parallel.Attempt;
import dev.trestle.mediator.parallel.Finding;
import dev.trestle.mediator.parallel.Tally;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a Spark task returns. Nothing else leaves an executor, so a task that is lost and run again
 * counts once.
 *
 * @param fault an error in the user's program, which another try would only repeat
 */
record Delivery(
    Attempt attempt,
    List<Finding> findings,
    long nodes,
    long failures,
    @Nullable RuntimeException fault)
    implements Serializable {

  static Delivery failed(RuntimeException fault) {
    return new Delivery(new Attempt(Tally.NOTHING, List.of()), List.of(), 0, 0, fault);
  }
}
