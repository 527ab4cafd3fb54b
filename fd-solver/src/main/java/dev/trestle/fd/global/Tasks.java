package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Reason;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tasks at their shortest durations, seen either forward in time or backward. An algorithm that
 * only raises earliest starts is run once each way.
 *
 * <p>A reason speaks of the first so many units of a task, which it occupies however long it is.
 */
final class Tasks {
  final int count;
  final long[] earliestStart;
  final long[] latestStart;
  final long[] earliestEnd;
  final long[] latestEnd;

  /** What the times are for. */
  final long[] length;

  /** The same, but zero for a task that is not known to be present. */
  final long[] duration;

  private final Resource resource;
  private final IntVariable[] starts;
  private final IntVariable[] durations;
  private final boolean optional;
  private final boolean backward;

  /** If set, a task that is not sure to demand more than half of it is seen as taking no time. */
  private final @Nullable IntVariable halved;

  Tasks(Resource resource, boolean backward, boolean onlyLarge) {
    this.resource = resource;
    this.backward = backward;
    starts = resource.starts().toArray(new IntVariable[0]);
    durations = resource.durations().toArray(new IntVariable[0]);
    optional = !resource.presences().isEmpty();
    halved = onlyLarge ? resource.capacity() : null;
    count = starts.length;
    earliestStart = new long[count];
    latestStart = new long[count];
    earliestEnd = new long[count];
    latestEnd = new long[count];
    length = new long[count];
    duration = new long[count];
  }

  /** Takes a snapshot of the bounds. */
  void read() {
    for (int i = 0; i < count; i++) {
      length[i] =
          halved == null || 2 * resource.demands().get(i).min() > halved.max()
              ? durations[i].min()
              : 0;
      duration[i] = isPresent(i) ? length[i] : 0;
      earliestStart[i] = backward ? -starts[i].max() - length[i] : starts[i].min();
      latestStart[i] = backward ? -starts[i].min() - length[i] : starts[i].max();
      earliestEnd[i] = earliestStart[i] + length[i];
      latestEnd[i] = latestStart[i] + length[i];
    }
  }

  boolean isPresent(int task) {
    return !optional || resource.presences().get(task).min() == 1;
  }

  boolean isUndecided(int task) {
    return optional && !resource.presences().get(task).isFixed();
  }

  boolean leaveOut(int task) {
    return resource.presences().get(task).atMost(0);
  }

  /** Narrows the variable, and leaves the snapshot as it is. */
  boolean startAtLeast(int task, long time) {
    return time <= earliestStart[task]
        || (backward ? starts[task].atMost(-time - length[task]) : starts[task].atLeast(time));
  }

  /** Whether that would narrow it. */
  boolean mayStartBefore(int task, long time) {
    return time > (backward ? -starts[task].max() - length[task] : starts[task].min());
  }

  void explainStartFrom(int task, long time, Reason reason) {
    if (backward) {
      reason.atMost(starts[task], -time - length[task]);
    } else {
      reason.atLeast(starts[task], time);
    }
  }

  void explainStartBy(int task, long time, Reason reason) {
    if (backward) {
      reason.atLeast(starts[task], -time - length[task]);
    } else {
      reason.atMost(starts[task], time);
    }
  }

  /** Why the task takes its time, unless it is optional and may yet be left out. */
  void explainLength(int task, Reason reason) {
    reason.atLeast(durations[task], length[task]);
    if (optional && duration[task] > 0) {
      reason.atLeast(resource.presences().get(task), 1);
    }
    if (halved != null) {
      reason.upper(halved);
      reason.atLeast(resource.demands().get(task), halved.max() / 2 + 1);
    }
  }

  int[] newOrder() {
    return IntStream.range(0, count).toArray();
  }

  /** Insertion sort, since the order of the last run is nearly right. */
  static void sort(int[] order, long[] keys) {
    for (int i = 1; i < order.length; i++) {
      int task = order[i];
      int j = i;
      for (; j > 0 && keys[order[j - 1]] > keys[task]; j--) {
        order[j] = order[j - 1];
      }
      order[j] = task;
    }
  }
}
