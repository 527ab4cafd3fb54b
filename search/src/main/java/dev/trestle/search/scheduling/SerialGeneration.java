package dev.trestle.search.scheduling;

import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.scheduling.Project.Activity;
import dev.trestle.search.scheduling.Project.Clash;
import dev.trestle.search.scheduling.Project.Use;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.Arrays;
import java.util.List;

/**
 * The serial schedule generation scheme (Kolisch, 1996): of the activities whose predecessors are
 * placed, the one with the least key goes to the first time at which it fits. It also runs backward
 * in time, for forward-backward improvement (Valls, Ballestín and Quintanilla, 2005).
 */
final class SerialGeneration {
  private static final long UNPLACED = Long.MIN_VALUE;

  // Units of work: an activity costs some, and so many steps of a profile or clashes cost one.
  private static final int WORK_PER_ACTIVITY = 3;
  private static final int VISITS_PER_UNIT = 40;
  private static final int ACTIVITIES_PER_CHARGE = 256;

  private final Project project;
  private final HeuristicContext context;
  private final Profile[] profiles;
  private final int[] waiting;

  /** A binary heap of the activities that may be placed next. */
  private final int[] eligible;

  private int eligibleCount;
  private long visits;

  SerialGeneration(Project project, HeuristicContext context) {
    this.project = project;
    this.context = context;
    profiles = project.capacities.stream().map(Profile::new).toArray(Profile[]::new);
    waiting = new int[project.size()];
    eligible = new int[project.size()];
  }

  /** Places each activity as early as it fits. */
  ProjectPlan forward(double[] keys, int[] modes) {
    long[] releases = new long[project.size()];
    Arrays.setAll(releases, a -> project.activity(a).earliest);
    return project.plan(generate(keys, modes, releases, false), modes);
  }

  /**
   * Moves all activities as late as they can go at no cost, the last to end first, and then as
   * early as they can go, the first to start first. That closes gaps. Ties are broken at random.
   */
  ProjectPlan justify(ProjectPlan plan) {
    int[] modes = plan.modes();
    double[] keys = new double[project.size()];
    long[] releases = new long[keys.length];
    for (int a = 0; a < keys.length; a++) {
      Activity activity = project.activity(a);
      long end = 0;
      for (int k = 0; k < activity.uses.size(); k++) {
        Use use = activity.uses.get(k);
        end = use.demand().at(modes) > 0 ? use.offset() + use.duration().at(modes) : end;
      }
      keys[a] = context.random().nextDouble() - (double) (plan.starts()[a] + end);
      long latest = activity.latestStart(modes);
      releases[a] = -(activity.weight > 0 ? Math.min(latest, plan.starts()[a]) : latest);
    }
    long[] mirrored = generate(keys, modes, releases, true);
    for (int a = 0; a < keys.length; a++) {
      long offset = project.activity(a).offset();
      keys[a] = context.random().nextDouble() + (double) (offset - mirrored[a]);
    }
    ProjectPlan justified = forward(keys, modes);
    return plan.beats(justified) ? plan : justified;
  }

  /** Backward, the releases and the result are negated times. */
  private long[] generate(double[] keys, int[] modes, long[] releases, boolean backward) {
    long[] starts = new long[keys.length];
    Arrays.fill(starts, UNPLACED);
    Arrays.stream(profiles).forEach(Profile::clear);
    for (int a = 0; a < keys.length; a++) {
      Activity activity = project.activity(a);
      waiting[a] = (backward ? activity.outgoing : activity.incoming).size();
      if (waiting[a] == 0) {
        push(a, keys);
      }
    }
    for (int placed = 1; eligibleCount > 0; placed++) {
      int a = pop(keys);
      Activity activity = project.activity(a);
      starts[a] = firstFit(activity, releases[a], modes, starts, backward);
      occupy(activity, starts[a], modes, backward);
      List<Precedence> arcs = backward ? activity.incoming : activity.outgoing;
      for (int k = 0; k < arcs.size(); k++) {
        Precedence arc = arcs.get(k);
        int next = backward ? arc.from() : arc.to();
        releases[next] = Math.max(releases[next], starts[a] + arc.lag().at(modes));
        if (--waiting[next] == 0) {
          push(next, keys);
        }
      }
      visits += 4L * arcs.size();
      if (placed % ACTIVITIES_PER_CHARGE == 0 || eligibleCount == 0) {
        charge((placed - 1) % ACTIVITIES_PER_CHARGE + 1);
      }
    }
    return starts;
  }

  private void charge(int activities) {
    for (Profile profile : profiles) {
      visits += profile.visits;
      profile.visits = 0;
    }
    long work = (long) WORK_PER_ACTIVITY * activities + visits / VISITS_PER_UNIT;
    visits = 0;
    context.charge(work);
  }

  private static long offset(Use use, long duration, boolean backward) {
    return backward ? -use.offset() - duration : use.offset();
  }

  /** Goes round the resources and the clashes until all of them in a row have let a start pass. */
  private long firstFit(
      Activity activity, long release, int[] modes, long[] starts, boolean backward) {
    int uses = activity.uses.size();
    int count = uses + activity.clashes.size();
    long start = release;
    for (int k = 0, passed = 0; passed < count; k = k + 1 == count ? 0 : k + 1) {
      long next =
          k < uses
              ? firstFit(activity.uses.get(k), start, modes, backward)
              : avoid(activity.clashes.get(k - uses), start, modes, starts, backward);
      passed = next > start ? 1 : passed + 1;
      start = next;
      visits += 2;
    }
    return start;
  }

  private long firstFit(Use use, long start, int[] modes, boolean backward) {
    long duration = use.duration().at(modes);
    long demand = use.demand().at(modes);
    if (duration <= 0 || demand == 0) {
      return start;
    }
    long offset = offset(use, duration, backward);
    return profiles[use.resource()].firstFit(start + offset, duration, demand) - offset;
  }

  private static long avoid(Clash clash, long start, int[] modes, long[] starts, boolean backward) {
    long other = starts[clash.other()];
    return other == UNPLACED
            || !clash.condition().holds(modes)
            || start + (backward ? clash.lag() : clash.lead()) <= other
        ? start
        : Math.max(start, other + (backward ? clash.lead() : clash.lag()));
  }

  private void occupy(Activity activity, long start, int[] modes, boolean backward) {
    for (int k = 0; k < activity.uses.size(); k++) {
      Use use = activity.uses.get(k);
      long duration = use.duration().at(modes);
      long demand = use.demand().at(modes);
      if (duration > 0 && demand > 0) {
        profiles[use.resource()].add(start + offset(use, duration, backward), duration, demand);
      }
    }
  }

  /** An activity that needs no resource goes first, since its place in the order is no choice. */
  private void push(int activity, double[] keys) {
    if (!project.activity(activity).isTask()) {
      keys[activity] = Double.NEGATIVE_INFINITY;
    }
    int slot = eligibleCount++;
    for (; slot > 0 && keys[eligible[(slot - 1) / 2]] > keys[activity]; slot = (slot - 1) / 2) {
      eligible[slot] = eligible[(slot - 1) / 2];
    }
    eligible[slot] = activity;
  }

  private int pop(double[] keys) {
    int first = eligible[0];
    int moved = eligible[--eligibleCount];
    int slot = 0;
    for (int child = 1; child < eligibleCount; child = 2 * slot + 1) {
      if (child + 1 < eligibleCount && keys[eligible[child + 1]] < keys[eligible[child]]) {
        child++;
      }
      if (keys[eligible[child]] >= keys[moved]) {
        break;
      }
      eligible[slot] = eligible[child];
      slot = child;
    }
    eligible[slot] = moved;
    return first;
  }
}
