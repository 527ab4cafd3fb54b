package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tasks that run at any time demand no more than the capacity. Builds the profile of what must
 * run whatever the starts are, and pushes tasks past its peaks, for one direction of time.
 */
public final class Timetable extends ListPropagator {
  private final Tasks tasks;
  private final IntVariable[] demands;
  private final IntVariable[] durations;
  private final IntVariable capacity;
  private final int[] byLatestStart;
  private final int[] byEarliestEnd;
  private final long[] demand;

  // The profile has each height from its time up to the next time.
  private final long[] times;
  private final long[] heights;
  private int steps;

  private Timetable(
      List<IntVariable> starts,
      List<IntVariable> durations,
      List<IntVariable> demands,
      IntVariable capacity,
      boolean backward) {
    super(
        Priority.COSTLY,
        Event.BOUNDS,
        starts,
        Stream.of(durations, demands, List.of(capacity)).flatMap(List::stream).toList());
    tasks = new Tasks(starts, durations, backward);
    this.demands = demands.toArray(new IntVariable[0]);
    this.durations = durations.toArray(new IntVariable[0]);
    this.capacity = capacity;
    byLatestStart = tasks.newOrder();
    byEarliestEnd = tasks.newOrder();
    demand = new long[tasks.count];
    times = new long[2 * tasks.count + 1];
    heights = new long[2 * tasks.count + 1];
  }

  /** Nothing but a start may be able to become negative. */
  public static void post(
      List<IntVariable> starts,
      List<IntVariable> durations,
      List<IntVariable> demands,
      IntVariable capacity) {
    Engine engine = capacity.store().engine();
    engine.post(new Timetable(starts, durations, demands, capacity, false));
    engine.post(new Timetable(starts, durations, demands, capacity, true));
    // No two tasks that each need over half can overlap, so the stronger rules apply to them.
    List<Integer> large =
        IntStream.range(0, starts.size())
            .filter(i -> 2 * demands.get(i).max() > capacity.max())
            .boxed()
            .toList();
    Disjunctive.postAmongLarge(
        large.stream().map(starts::get).toList(),
        large.stream().map(durations::get).toList(),
        large.stream().map(demands::get).toList(),
        capacity);
  }

  @Override
  protected Outcome propagate() {
    tasks.read();
    for (int i = 0; i < tasks.count; i++) {
      demand[i] = demands[i].min();
    }
    boolean consistent = capacity.atLeast(buildProfile());
    for (int i = 0; consistent && i < tasks.count; i++) {
      if (tasks.duration[i] == 0) {
        consistent = demand[i] <= capacity.max() || durations[i].atMost(0);
      } else {
        consistent = capacity.atLeast(demand[i]) && demands[i].atMost(capacity.max()) && push(i);
      }
    }
    return Outcome.repeatIf(consistent);
  }

  /** What a task adds from its latest start to its earliest end, if that is a stretch of time. */
  private long compulsory(int task) {
    return tasks.latestStart[task] < tasks.earliestEnd[task] ? demand[task] : 0;
  }

  /** Returns the greatest height. */
  private long buildProfile() {
    Tasks.sort(byLatestStart, tasks.latestStart);
    Tasks.sort(byEarliestEnd, tasks.earliestEnd);
    times[0] = Long.MIN_VALUE;
    steps = 1;
    long peak = 0;
    for (int begun = 0, ended = 0; ended < tasks.count; ) {
      boolean begins =
          begun < tasks.count
              && tasks.latestStart[byLatestStart[begun]] < tasks.earliestEnd[byEarliestEnd[ended]];
      int task = begins ? byLatestStart[begun++] : byEarliestEnd[ended++];
      long time = begins ? tasks.latestStart[task] : tasks.earliestEnd[task];
      if (compulsory(task) > 0) {
        if (times[steps - 1] != time) {
          times[steps] = time;
          heights[steps] = heights[steps - 1];
          steps++;
        }
        heights[steps - 1] += begins ? compulsory(task) : -compulsory(task);
        peak = Math.max(peak, heights[steps - 1]);
      }
    }
    return peak;
  }

  private boolean push(int task) {
    long start = tasks.earliestStart[task];
    int found = Arrays.binarySearch(times, 0, steps, start);
    for (int step = found >= 0 ? found : -found - 2;
        step < steps - 1 && times[step] < start + tasks.duration[task];
        step++) {
      boolean own =
          times[step] >= tasks.latestStart[task]
              && times[step] < tasks.earliestEnd[task]
              && compulsory(task) > 0;
      long room = capacity.max() - heights[step];
      if (own && !demands[task].atMost(room + demand[task])) {
        return false;
      }
      start = !own && demand[task] > room ? times[step + 1] : start;
    }
    return tasks.startAtLeast(task, start);
  }
}
