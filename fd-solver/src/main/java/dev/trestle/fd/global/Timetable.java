package dev.trestle.fd.global;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that run at any time demand no more than the capacity. Builds the profile of what must
 * run whatever the starts are, and pushes tasks past its peaks, for one direction of time.
 *
 * <p>A reason names one point of time and enough of the tasks that cover it (Schutt et al., 2011).
 * A search that learns also gets {@link TimetableEdgeFinding}, once the profile prunes no more.
 */
public final class Timetable extends EagerPropagator implements Restatable {
  /** A peak that is longer than the task this many times over is passed in one step. */
  private static final int MAX_POINTS = 8;

  private final Resource resource;
  private final boolean backward;
  private final Tasks tasks;
  private final IntVariable[] demands;
  private final IntVariable[] durations;
  private final List<IntVariable> presences;
  private final IntVariable capacity;
  private final int[] byLatestStart;
  private final int[] byEarliestEnd;
  private final long[] demand;
  private final TimetableEdgeFinding edgeFinding;

  // The profile has each height from its time up to the next time.
  private final long[] times;
  private final long[] heights;
  private int steps;
  private int peak;

  private Timetable(Resource resource, IntVariable capacity, boolean backward) {
    super(capacity.store(), Event.BOUNDS, resource.starts(), resource.amounts());
    this.resource = resource;
    this.backward = backward;
    tasks = new Tasks(resource, backward, false);
    this.demands = resource.demands().toArray(new IntVariable[0]);
    this.durations = resource.durations().toArray(new IntVariable[0]);
    this.presences = resource.presences();
    this.capacity = capacity;
    byLatestStart = tasks.newOrder();
    byEarliestEnd = tasks.newOrder();
    demand = new long[tasks.count];
    edgeFinding = new TimetableEdgeFinding(resource, tasks);
    times = new long[2 * tasks.count + 1];
    heights = new long[2 * tasks.count + 1];
  }

  /** Nothing but a start may be able to become negative. */
  public static void post(Resource resource) {
    IntVariable capacity = requireNonNull(resource.capacity());
    postProfile(resource);
    // No two tasks that each need over half can overlap, so the stronger rules apply to them.
    Disjunctive.post(
        resource.only(
            IntStream.range(0, resource.starts().size())
                .filter(i -> 2 * resource.demands().get(i).max() > capacity.max())
                .boxed()
                .toList()));
  }

  /** Posts just the rules of the profile. */
  public static void postProfile(Resource resource) {
    IntVariable capacity = requireNonNull(resource.capacity());
    capacity.store().engine().post(new Timetable(resource, capacity, false));
    capacity.store().engine().post(new Timetable(resource, capacity, true));
  }

  @Override
  Outcome prune(@Nullable EventLog log) {
    int events = log == null ? 0 : log.size();
    if (log != null) {
      log.charge(tasks.count / 2);
    }
    tasks.read();
    for (int i = 0; i < tasks.count; i++) {
      demand[i] = demands[i].min();
    }
    buildProfile();
    long height = heights[peak];
    if (log != null && height > capacity.min()) {
      height = Math.min(height, capacity.max() + 1);
      long middle = (times[peak] + times[peak + 1] - 1) >> 1;
      explainLoad(middle, middle, height, -1, log.newReason()).keep();
    }
    boolean consistent = capacity.atLeast(height);
    for (int i = 0; consistent && i < tasks.count; i++) {
      if (tasks.duration[i] > 0) {
        consistent =
            fitAlone(i, log)
                && ((demand[i] == 0 && log != null) ? dropIfCrowded(i, 1, log) : push(i, log));
      } else if (tasks.length[i] > 0) {
        consistent = !tasks.isUndecided(i) || dropIfCrowded(i, demand[i], log);
      } else if (tasks.isPresent(i) && demand[i] > capacity.max()) {
        consistent = takeNoTime(i, log);
      }
    }
    if (consistent && log != null && log.size() == events) {
      consistent = edgeFinding.prune(log, times, heights, steps);
    }
    return Outcome.repeatIf(consistent);
  }

  @Override
  public boolean restate(FlatModel model) {
    if (!backward) {
      model.relax(
          rows -> {
            EnergyRows.add(rows, resource);
            TimeIndexedRows.add(rows, resource);
          });
    }
    return false;
  }

  /** What a task adds from its latest start to its earliest end, if that is a stretch of time. */
  private long compulsory(int task) {
    return tasks.latestStart[task] < tasks.earliestEnd[task] && tasks.duration[task] > 0
        ? demand[task]
        : 0;
  }

  private void buildProfile() {
    Tasks.sort(byLatestStart, tasks.latestStart);
    Tasks.sort(byEarliestEnd, tasks.earliestEnd);
    times[0] = Long.MIN_VALUE;
    steps = 1;
    peak = 0;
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
        // At one time all ends come before all starts, so a step only grows once it has begun to.
        peak = begins && heights[steps - 1] > heights[peak] ? steps - 1 : peak;
      }
    }
  }

  private boolean takeNoTime(int task, @Nullable EventLog log) {
    if (log != null && durations[task].max() > 0) {
      Reason reason = log.newReason();
      reason.atLeast(demands[task], demand[task]);
      reason.atMost(capacity, demand[task] - 1);
      if (!presences.isEmpty()) {
        reason.atLeast(presences.get(task), 1);
      }
      reason.keep();
    }
    return durations[task].atMost(0);
  }

  private boolean fitAlone(int task, @Nullable EventLog log) {
    if (log != null && (capacity.min() < demand[task] || demands[task].max() > capacity.max())) {
      Reason reason = log.newReason();
      tasks.explainLength(task, reason);
      reason.lower(demands[task]);
      reason.upper(capacity);
      reason.keep();
    }
    return capacity.atLeast(demand[task]) && demands[task].atMost(capacity.max());
  }

  private int stepAt(long time) {
    int found = Arrays.binarySearch(times, 0, steps, time);
    return found >= 0 ? found : -found - 2;
  }

  private boolean push(int task, @Nullable EventLog log) {
    if (demands[task].max() <= capacity.max() - heights[peak]
        || (demands[task].isFixed() && tasks.earliestStart[task] == tasks.latestStart[task])) {
      return true;
    }
    long start = tasks.earliestStart[task];
    for (int step = stepAt(start);
        step < steps - 1 && times[step] < start + tasks.duration[task];
        step++) {
      boolean own =
          times[step] >= tasks.latestStart[task]
              && times[step] < tasks.earliestEnd[task]
              && compulsory(task) > 0;
      long room = capacity.max() - heights[step];
      if (own && demands[task].max() > room + demand[task] && !limitDemand(task, step, log)) {
        return false;
      }
      if (!own && demand[task] > room) {
        if (log != null && !pushPast(task, start, step, log)) {
          return false;
        }
        start = times[step + 1];
      }
    }
    return tasks.startAtLeast(task, start);
  }

  private boolean limitDemand(int task, int step, @Nullable EventLog log) {
    long others = heights[step] - demand[task];
    if (log != null) {
      Reason reason = explainLoad(times[step], times[step], others, task, log.newReason());
      explainCover(task, times[step], times[step], reason);
      reason.upper(capacity);
      reason.keep();
    }
    return demands[task].atMost(capacity.max() - others);
  }

  /** Moves a task past a step, by at most its own length at a time, with a reason for each move. */
  private boolean pushPast(int task, long from, int step, EventLog log) {
    long length = tasks.length[task];
    long end = times[step + 1];
    for (long start = from; start < end; ) {
      long point = Math.min(end, start + length) - 1;
      long last = (end - start) / length > MAX_POINTS ? end - 1 : point;
      Reason reason =
          explainLoad(point, last, capacity.max() - demand[task] + 1, task, log.newReason());
      tasks.explainLength(task, reason);
      tasks.explainStartFrom(task, point + 1 - length, reason);
      reason.atLeast(demands[task], demand[task]);
      reason.upper(capacity);
      reason.keep();
      start = last + 1;
      if (!tasks.startAtLeast(task, start)) {
        return false;
      }
    }
    return true;
  }

  /**
   * If a task that is not in the profile finds no room for a demand, it is absent or demands less.
   */
  private boolean dropIfCrowded(int task, long wanted, @Nullable EventLog log) {
    long room = capacity.max() - wanted;
    if (heights[peak] <= room
        || demands[task].max() < wanted
        || (room >= 0 && sweep(task, room, null) <= tasks.latestStart[task])) {
      return true;
    }
    boolean optional = tasks.duration[task] == 0;
    if (log != null) {
      Reason reason = log.newReason();
      if (room >= 0) {
        sweep(task, room, reason);
        tasks.explainStartFrom(task, tasks.earliestStart[task], reason);
        tasks.explainStartBy(task, tasks.latestStart[task], reason);
      }
      tasks.explainLength(task, reason);
      reason.atLeast(demands[task], optional ? wanted : 0);
      reason.upper(capacity);
      reason.keep();
    }
    return optional ? tasks.leaveOut(task) : demands[task].atMost(wanted - 1);
  }

  /** The first start at which the profile stays within a height, or else one that is too late. */
  private long sweep(int task, long room, @Nullable Reason reason) {
    long start = tasks.earliestStart[task];
    long length = tasks.length[task];
    for (int step = stepAt(start);
        step < steps - 1 && times[step] < start + length && start <= tasks.latestStart[task];
        step++) {
      if (heights[step] > room) {
        long point = Math.min(times[step + 1], start + length) - 1;
        start = Math.min(times[step + 1], Math.max(point, tasks.latestStart[task]) + 1);
        if (reason != null) {
          explainLoad(point, start - 1, room + 1, task, reason);
        }
      }
    }
    return start;
  }

  /** Why tasks other than one demand so much throughout some times of one step. */
  private Reason explainLoad(long first, long last, long load, int except, Reason reason) {
    long spare = -load;
    for (int task = 0; task < tasks.count; task++) {
      spare += covers(task, first) && task != except ? demand[task] : 0;
    }
    assert spare >= 0;
    for (int task = 0; task < tasks.count; task++) {
      if (task == except || !covers(task, first)) {
        continue;
      }
      if (demand[task] <= spare) {
        spare -= demand[task];
      } else {
        explainCover(task, first, last, reason);
        reason.atLeast(demands[task], demand[task]);
      }
    }
    return reason;
  }

  private boolean covers(int task, long time) {
    return tasks.latestStart[task] <= time
        && time < tasks.earliestEnd[task]
        && tasks.duration[task] > 0;
  }

  private void explainCover(int task, long first, long last, Reason reason) {
    tasks.explainLength(task, reason);
    tasks.explainStartBy(task, first, reason);
    tasks.explainStartFrom(task, last + 1 - tasks.length[task], reason);
  }
}
