package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.History;
import dev.trestle.fd.learning.Literals;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Rows for the LP: the tasks that run at one time need no more than the resource has (Pritsker,
 * Watters and Wolfe, 1969). They are only for starts that have a literal for each value anyway, as
 * when a price depends on the hour.
 */
final class TimeIndexedRows {
  private static final int MAX_STARTS = 400;
  private static final double MAX_ENTRIES = 200_000;
  private static final long MAX_DEMAND = 1 << 20;

  private TimeIndexedRows() {}

  /** Leaving a task out, or taking its least duration and demand, only weakens a row. */
  static void add(FlatModel rows, Resource resource) {
    int[] tasks =
        IntStream.range(0, resource.starts().size())
            .filter(task -> counts(resource, task))
            .toArray();
    double entries =
        Arrays.stream(tasks)
            .mapToDouble(
                task ->
                    (double) resource.starts().get(task).size()
                        * (double) resource.durations().get(task).min())
            .sum();
    IntVariable capacity = resource.capacity();
    if (2 * tasks.length <= resource.starts().size()
        || entries > MAX_ENTRIES
        || (capacity != null && capacity.max() > MAX_DEMAND)) {
      return;
    }
    Map<Long, Terms> loads = new TreeMap<>();
    for (int task : tasks) {
      IntVariable start = resource.starts().get(task);
      for (long value = start.min(); value <= start.max(); value = start.next(value)) {
        for (long time = value; time < value + resource.durations().get(task).min(); time++) {
          loads
              .computeIfAbsent(
                  time,
                  unused ->
                      capacity == null ? rows.terms().plus(-1) : rows.terms().plus(-1, capacity))
              .plusLiteral(demand(resource, task), rows.equal(start, value));
        }
      }
    }
    loads.values().forEach(load -> rows.atMostZero(Literals.TRUE, load));
  }

  private static boolean counts(Resource resource, int task) {
    IntVariable start = resource.starts().get(task);
    History history = start.history();
    return (resource.presences().isEmpty() || resource.presences().get(task).min() == 1)
        && demand(resource, task) > 0
        && demand(resource, task) <= MAX_DEMAND
        && (start.isFixed()
            || (start.size() <= MAX_STARTS && history != null && history.hasValueLiterals()));
  }

  private static long demand(Resource resource, int task) {
    return resource.demands().isEmpty() ? 1 : resource.demands().get(task).min();
  }
}
