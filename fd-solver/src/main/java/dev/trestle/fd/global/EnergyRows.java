package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.Literals;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Rows for the LP: the tasks that must lie in a window of time cannot use more than the resource
 * has there (Hooker, 2007). They bite where tasks are optional, or of unknown size.
 */
final class EnergyRows {
  /** Windows begin and end at no more than so many times each. */
  private static final int MAX_TIMES = 24;

  /** Among many tasks there are fewer times, so that the product stays about this. */
  private static final int TIMES_BY_TASKS = 600;

  private static final int MIN_TIMES = 6;

  /** With more tasks, their windows are not narrowed by propagating each one's presence. */
  private static final int MAX_PROBED = 1000;

  private EnergyRows() {}

  static void add(FlatModel rows, Resource resource) {
    int count = resource.starts().size();
    long[] releases = new long[count];
    long[] deadlines = new long[count];
    double size = 0;
    for (int i = 0; i < count; i++) {
      releases[i] = resource.starts().get(i).min();
      deadlines[i] = resource.starts().get(i).max() + resource.durations().get(i).max();
      assert -Resource.LIMIT <= releases[i] && deadlines[i] <= 2 * Resource.LIMIT;
      size +=
          (double) (deadlines[i] - releases[i])
              * (resource.demands().isEmpty() ? 1 : (double) resource.demands().get(i).max());
    }
    IntVariable capacity = resource.capacity();
    if (size > Resource.LIMIT
        || (capacity != null && capacity.max() > Integer.MAX_VALUE >> 12)
        || resource.amounts().stream().allMatch(IntVariable::isFixed)) {
      return;
    }
    for (int i = 0; i < count && count <= MAX_PROBED; i++) {
      narrowWindow(rows, resource, i, releases, deadlines);
    }
    for (long from : sample(releases)) {
      for (long to : sample(deadlines)) {
        // The tasks need at most 2^42 in all, and such a window has less than 2^61, so sums fit.
        if (to <= from || to - from > Resource.LIMIT) {
          continue;
        }
        Terms energy =
            capacity == null
                ? rows.terms().plus(from - to)
                : rows.terms().plus(from - to, capacity);
        for (int i = 0; i < count; i++) {
          if (from <= releases[i] && deadlines[i] <= to) {
            addEnergy(rows, resource, i, energy);
          }
        }
        rows.atMostZero(Literals.TRUE, energy);
      }
    }
  }

  /**
   * A task that may stay off the resource counts only if it is on it, so it gets the window that it
   * has then. That is much narrower where its duration depends on the resource that it chooses.
   */
  private static void narrowWindow(
      FlatModel rows, Resource resource, int task, long[] releases, long[] deadlines) {
    int isOnResource = Literals.TRUE;
    if (!resource.presences().isEmpty() && resource.presences().get(task).min() == 0) {
      isOnResource = rows.truth(resource.presences().get(task));
    } else if (!resource.demands().isEmpty()) {
      isOnResource = rows.literals().atLeast(resource.demands().get(task), 1);
    }
    IntVariable start = resource.starts().get(task);
    rows.assuming(
        isOnResource,
        () -> {
          releases[task] = start.min();
          deadlines[task] = start.max() + resource.durations().get(task).max();
        });
  }

  /** Some of the times, evenly spread, with the first and the last. */
  private static long[] sample(long[] times) {
    long[] sorted = Arrays.stream(times).distinct().sorted().toArray();
    int wanted = Math.max(MIN_TIMES, TIMES_BY_TASKS / Math.max(1, times.length));
    int kept = Math.min(sorted.length, Math.min(wanted, MAX_TIMES));
    return IntStream.range(0, kept)
        .mapToLong(k -> sorted[k * (sorted.length - 1) / Math.max(1, kept - 1)])
        .toArray();
  }

  /** A lower bound that is linear in one of presence, demand and duration. */
  private static void addEnergy(FlatModel rows, Resource resource, int task, Terms energy) {
    IntVariable duration = resource.durations().get(task);
    IntVariable demand = resource.demands().isEmpty() ? null : resource.demands().get(task);
    long height = demand == null ? 1 : demand.min();
    if (!resource.presences().isEmpty() && resource.presences().get(task).min() == 0) {
      energy.plusLiteral(
          Math.multiplyExact(duration.min(), height), rows.truth(resource.presences().get(task)));
    } else if (demand != null && !demand.isFixed()) {
      energy.plus(duration.min(), demand);
    } else {
      energy.plus(height, duration);
    }
  }
}
