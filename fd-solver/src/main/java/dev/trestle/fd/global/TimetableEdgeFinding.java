package dev.trestle.fd.global;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Reason;
import java.util.Arrays;

/**
 * Energetic overload checking and time-table edge finding for a cumulative resource (Vilím, 2011),
 * explained as by Schutt, Feydy and Stuckey (2013), for one direction of time.
 *
 * <p>A window of time offers the capacity times its width. Against that it counts the compulsory
 * parts of all tasks, and what else the tasks that start in the window must spend there. A task
 * that would need more than is left starts later, or is left out if it is optional.
 *
 * <p>A run takes quadratic time, so runs are paid for from a credit that grows more quickly while
 * they prune.
 */
final class TimetableEdgeFinding {
  // The windows that may be examined for each task that time-tabling reads.
  private static final double LEAST_RATE = 0.1;
  private static final double GREATEST_RATE = 16;

  /** No sum of energies overflows if all the tasks at full capacity stay below this. */
  private static final double MAX_ENERGY = 0x1p60;

  private static final int NONE = -1;

  private final Tasks tasks;
  private final IntVariable[] demands;
  private final IntVariable capacity;
  private final int[] byEarliestStart;
  private final int[] byLatestEnd;

  /** What a task demands at least if it uses the resource at all. Zero if it cannot. */
  private final long[] height;

  /** Whether a task is sure to use the resource. */
  private final boolean[] isSure;

  /** The tasks that are not wholly in the profile, by earliest start. */
  private final int[] open;

  // The energy of the compulsory parts before the earliest start and the latest end of each task.
  private final long[] energyBeforeStart;
  private final long[] energyBeforeEnd;

  private int openCount;
  private long limit;
  private double rate = GREATEST_RATE;
  private double credit;

  TimetableEdgeFinding(Resource resource, Tasks tasks) {
    this.tasks = tasks;
    demands = resource.demands().toArray(new IntVariable[0]);
    capacity = requireNonNull(resource.capacity());
    byEarliestStart = tasks.newOrder();
    byLatestEnd = tasks.newOrder();
    height = new long[tasks.count];
    isSure = new boolean[tasks.count];
    open = new int[tasks.count];
    energyBeforeStart = new long[tasks.count];
    energyBeforeEnd = new long[tasks.count];
  }

  /**
   * Prunes if there is credit, and returns false on a conflict. The snapshot of the tasks must be
   * up to date, and time-tabling must have nothing to do.
   *
   * @param times when each step of the profile of compulsory parts begins
   * @param loads the height of each step; the first and the last are zero
   */
  boolean prune(EventLog log, long[] times, long[] loads, int steps) {
    credit = Math.min(0, credit + rate * tasks.count);
    if (credit < 0 || tasks.count < 2) {
      return true;
    }
    int events = log.size();
    boolean consistent = !read() || checkWindows(log, times, loads, steps);
    long windows = (long) openCount * openCount / 2 + 4L * tasks.count;
    credit -= (double) windows;
    log.charge(windows / 32);
    rate =
        !consistent || log.size() > events
            ? Math.min(GREATEST_RATE, 2 * rate)
            : Math.max(LEAST_RATE, 0.8 * rate);
    return consistent;
  }

  /** Returns whether the energies are small enough to be added up. */
  private boolean read() {
    Tasks.sort(byEarliestStart, tasks.earliestStart);
    Tasks.sort(byLatestEnd, tasks.latestEnd);
    limit = capacity.max();
    openCount = 0;
    for (int task : byEarliestStart) {
      long least = demands[task].min();
      boolean isPresent = tasks.duration[task] > 0;
      isSure[task] = isPresent && least > 0;
      if (isPresent) {
        height[task] = Math.max(least, Math.min(1, demands[task].max()));
      } else {
        height[task] = tasks.length[task] > 0 && tasks.isUndecided(task) ? least : 0;
      }
      height[task] = height[task] > limit ? 0 : height[task];
      if (isOpen(task)) {
        open[openCount++] = task;
      }
    }
    long horizon =
        tasks.latestEnd[byLatestEnd[tasks.count - 1]] - tasks.earliestStart[byEarliestStart[0]];
    return (double) horizon * (double) limit * tasks.count < MAX_ENERGY;
  }

  private boolean isOpen(int task) {
    return height[task] > 0
        && (!isSure[task] || tasks.earliestStart[task] < tasks.latestStart[task]);
  }

  private boolean checkWindows(EventLog log, long[] times, long[] loads, int steps) {
    integrate(byEarliestStart, tasks.earliestStart, times, loads, steps, energyBeforeStart);
    integrate(byLatestEnd, tasks.latestEnd, times, loads, steps, energyBeforeEnd);
    long previousEnd = Long.MIN_VALUE;
    int starting = 0;
    for (int last : byLatestEnd) {
      long end = tasks.latestEnd[last];
      if (end > previousEnd && isOpen(last)) {
        previousEnd = end;
        while (starting < openCount && tasks.earliestStart[open[starting]] < end) {
          starting++;
        }
        if (!checkWindowsUntil(end, energyBeforeEnd[last], starting, log)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Gives each task the energy of the profile before one of its times. */
  private static void integrate(
      int[] order, long[] moments, long[] times, long[] loads, int steps, long[] energies) {
    if (steps == 1) {
      Arrays.fill(energies, 0);
      return;
    }
    long energy = 0;
    int step = 1;
    for (int task : order) {
      for (; step < steps - 1 && times[step + 1] <= moments[task]; step++) {
        energy += loads[step] * (times[step + 1] - times[step]);
      }
      energies[task] = energy + loads[step] * Math.max(0, moments[task] - times[step]);
    }
  }

  /** Examines the windows that have one end, and begin with one of the first open tasks. */
  private boolean checkWindowsUntil(long end, long profileEnergy, int starting, EventLog log) {
    long energy = profileEnergy;
    // The task that would add most by starting at its earliest, or by being present.
    int largest = NONE;
    long largestExtra = 0;
    for (int k = starting - 1; k >= 0; k--) {
      int task = open[k];
      long begin = tasks.earliestStart[task];
      long forced = forcedBefore(task, end);
      long extra = height[task] * forced;
      if (isSure[task]) {
        long earliestEnd = Math.min(end, tasks.earliestEnd[task]);
        energy += height[task] * (forced - Math.max(0, earliestEnd - tasks.latestStart[task]));
        extra = height[task] * (earliestEnd - begin - forced);
      }
      if (extra > largestExtra) {
        largest = task;
        largestExtra = extra;
      }
      long spare = limit * (end - begin) - (energy - energyBeforeStart[task]);
      if (spare < 0) {
        explainEnergy(begin, end, 0, NONE, log).keep();
        return false;
      }
      if (spare < largestExtra
          && !(isSure[largest]
              ? delay(largest, begin, end, spare, log)
              : leaveOut(largest, begin, end, log))) {
        return false;
      }
    }
    return true;
  }

  /** For how long a task runs before a time even if it starts at its latest. */
  private long forcedBefore(int task, long time) {
    return Math.max(0, Math.min(tasks.length[task], time - tasks.latestStart[task]));
  }

  private boolean delay(int task, long begin, long end, long spare, EventLog log) {
    long allowed = forcedBefore(task, end) + spare / height[task];
    if (!tasks.mayStartBefore(task, end - allowed)) {
      return true;
    }
    Reason reason = explainEnergy(begin, end, height[task] * (allowed + 1), task, log);
    tasks.explainLength(task, reason);
    tasks.explainStartFrom(task, begin + allowed + 1 - tasks.length[task], reason);
    reason.atLeast(demands[task], height[task]);
    reason.keep();
    return tasks.startAtLeast(task, end - allowed);
  }

  /** An optional task becomes absent, and a present one that may demand nothing does so. */
  private boolean leaveOut(int task, long begin, long end, EventLog log) {
    boolean isPresent = tasks.duration[task] > 0;
    if (isPresent ? demands[task].max() == 0 : !tasks.isUndecided(task)) {
      return true;
    }
    long inside = forcedBefore(task, end);
    Reason reason = explainEnergy(begin, end, height[task] * inside, task, log);
    explainOverlap(task, begin, end, inside, reason);
    reason.atLeast(demands[task], isPresent ? 0 : height[task]);
    reason.keep();
    return isPresent ? demands[task].atMost(0) : tasks.leaveOut(task);
  }

  /** Why the tasks other than one leave less than some energy in a window. */
  private Reason explainEnergy(long begin, long end, long wanted, int except, EventLog log) {
    long slack = wanted - limit * (end - begin) - 1;
    for (int task = 0; task < tasks.count; task++) {
      slack += task == except ? 0 : height[task] * leastOverlap(task, begin, end);
    }
    assert slack >= 0;
    Reason reason = log.newReason();
    reason.atMost(capacity, limit);
    for (int task = 0; task < tasks.count; task++) {
      long overlap = task == except ? 0 : leastOverlap(task, begin, end);
      if (height[task] * overlap <= slack) {
        slack -= height[task] * overlap;
      } else {
        explainOverlap(task, begin, end, overlap, reason);
        reason.atLeast(demands[task], height[task]);
      }
    }
    return reason;
  }

  /** For how long a task is sure to use the resource in a window. */
  private long leastOverlap(int task, long begin, long end) {
    long overlap =
        Math.min(forcedBefore(task, end), Math.min(end, tasks.earliestEnd[task]) - begin);
    return isSure[task] ? Math.max(0, overlap) : 0;
  }

  private void explainOverlap(int task, long begin, long end, long overlap, Reason reason) {
    tasks.explainLength(task, reason);
    tasks.explainStartFrom(task, begin + overlap - tasks.length[task], reason);
    tasks.explainStartBy(task, end - overlap, reason);
  }
}
