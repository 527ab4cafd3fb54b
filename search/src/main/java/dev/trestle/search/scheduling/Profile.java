package dev.trestle.search.scheduling;

import java.util.Arrays;

/** The load of one resource over time, as a step function. */
final class Profile {
  /** How many steps it has passed or moved. The owner may reset that. */
  long visits;

  private final long capacity;

  // Each load lasts from its time to the next. The first and the last are zero.
  private long[] times = new long[16];
  private long[] loads = new long[16];
  private int size;

  Profile(long capacity) {
    this.capacity = capacity;
    clear();
  }

  void clear() {
    times[0] = Long.MIN_VALUE;
    size = 1;
  }

  /** The first start, from some time on, at which a task fits. It must fit if it is alone. */
  long firstFit(long from, long duration, long demand) {
    assert demand <= capacity;
    long room = capacity - demand;
    long start = from;
    int first = stepAt(from);
    int step = first;
    for (; step < size && times[step] < start + duration; step++) {
      if (loads[step] > room) {
        start = times[step + 1];
      }
    }
    visits += step - first;
    return start;
  }

  void add(long start, long duration, long demand) {
    if (size + 2 > times.length) {
      times = Arrays.copyOf(times, 2 * times.length);
      loads = Arrays.copyOf(loads, times.length);
    }
    int first = split(stepAt(start), start);
    int last = first;
    while (last + 1 < size && times[last + 1] <= start + duration) {
      last++;
    }
    last = split(last, start + duration);
    for (int step = first; step < last; step++) {
      loads[step] += demand;
    }
    mergeWithPrevious(last);
    mergeWithPrevious(first);
    visits += last - first + (size - first) / 8;
  }

  /** Searches from the end, in doubling strides, since most tasks are placed near there. */
  private int stepAt(long time) {
    int high = size;
    int low = size - 1;
    for (int stride = 2; times[low] > time; stride *= 2) {
      high = low;
      low = Math.max(0, low - stride);
    }
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      boolean isAfter = times[middle] > time;
      high = isAfter ? middle : high;
      low = isAfter ? low : middle;
    }
    return low;
  }

  /** Makes a step begin at a time within a given step, and returns it. */
  private int split(int step, long time) {
    if (times[step] == time) {
      return step;
    }
    System.arraycopy(times, step, times, step + 1, size - step);
    System.arraycopy(loads, step, loads, step + 1, size - step);
    size++;
    times[step + 1] = time;
    return step + 1;
  }

  private void mergeWithPrevious(int step) {
    if (loads[step] == loads[step - 1]) {
      size--;
      System.arraycopy(times, step + 1, times, step, size - step);
      System.arraycopy(loads, step + 1, loads, step, size - step);
    }
  }
}
