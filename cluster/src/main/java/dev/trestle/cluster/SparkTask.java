package dev.trestle.cluster;

import dev.trestle.mediator.parallel.Prefix;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one Spark task is to do.
 *
 * @param slice how long it may search before it splits the part instead; null for as long as it
 *     takes
 */
record SparkTask(Prefix part, @Nullable Duration slice) implements Serializable {
  SparkTask stretched(int factor) {
    return new SparkTask(part, slice == null ? null : slice.multipliedBy(factor));
  }

  /** The parts of one that ran too long get twice its time, so the splitting comes to an end. */
  List<SparkTask> followedBy(List<Prefix> parts) {
    Duration longer = slice == null || parts.equals(List.of(part)) ? null : slice.multipliedBy(2);
    return parts.stream().map(smaller -> new SparkTask(smaller, longer)).toList();
  }
}
