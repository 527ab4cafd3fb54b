package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tasks at their shortest durations, seen either forward in time or backward. An algorithm that
 * only raises earliest starts is run once each way.
 */
final class Tasks {
  /** The greatest magnitude of a time or a demand, such that no sum over tasks overflows. */
  static final long LIMIT = 1L << 42;

  final int count;
  final long[] earliestStart;
  final long[] latestStart;
  final long[] earliestEnd;
  final long[] latestEnd;
  final long[] duration;

  private final IntVariable[] starts;
  private final IntVariable[] durations;
  private final boolean backward;

  /** A task that is not known to count is seen as taking no time. */
  private @Nullable IntPredicate counts;

  Tasks(List<IntVariable> starts, List<IntVariable> durations, boolean backward) {
    this.starts = starts.toArray(new IntVariable[0]);
    this.durations = durations.toArray(new IntVariable[0]);
    this.backward = backward;
    count = starts.size();
    earliestStart = new long[count];
    latestStart = new long[count];
    earliestEnd = new long[count];
    latestEnd = new long[count];
    duration = new long[count];
  }

  void countOnly(IntPredicate test) {
    counts = test;
  }

  /** Takes a snapshot of the bounds. */
  void read() {
    for (int i = 0; i < count; i++) {
      duration[i] = counts == null || counts.test(i) ? durations[i].min() : 0;
      earliestStart[i] = backward ? -starts[i].max() - duration[i] : starts[i].min();
      latestStart[i] = backward ? -starts[i].min() - duration[i] : starts[i].max();
      earliestEnd[i] = earliestStart[i] + duration[i];
      latestEnd[i] = latestStart[i] + duration[i];
    }
  }

  /** Narrows the variable, and leaves the snapshot as it is. */
  boolean startAtLeast(int task, long time) {
    return time <= earliestStart[task]
        || (backward ? starts[task].atMost(-time - duration[task]) : starts[task].atLeast(time));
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
