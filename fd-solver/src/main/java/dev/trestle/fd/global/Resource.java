package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tasks that share a resource. Each list has an entry for each task, or is empty.
 *
 * @param demands empty if each task needs all of the resource
 * @param presences 0/1 variables; empty if no task is optional
 * @param capacity null if there are no demands
 */
public record Resource(
    List<IntVariable> starts,
    List<IntVariable> durations,
    List<IntVariable> demands,
    List<IntVariable> presences,
    @Nullable IntVariable capacity) {
  /** The greatest magnitude of a time or a demand, such that no sum over tasks overflows. */
  public static final long LIMIT = 1L << 42;

  /** All its variables but the starts. */
  List<IntVariable> amounts() {
    return Stream.of(durations, demands, presences, Stream.ofNullable(capacity).toList())
        .flatMap(List::stream)
        .toList();
  }

  Resource only(List<Integer> tasks) {
    UnaryOperator<List<IntVariable>> pick =
        all -> all.isEmpty() ? all : tasks.stream().map(all::get).toList();
    return new Resource(
        pick.apply(starts),
        pick.apply(durations),
        pick.apply(demands),
        pick.apply(presences),
        capacity);
  }
}
