package dev.trestle.search.scheduling;

import dev.trestle.search.scheduling.Project.Activity;
import dev.trestle.search.scheduling.Project.Clash;
import dev.trestle.search.scheduling.Project.Use;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.Arrays;

/**
 * Finds cheap starts for activities that take their machines in a given order, with idle time where
 * that pays (Garey, Tarjan and Wilfong, 1988). Each is put at its target, or as soon after that as
 * it can. It then moves earlier, together with all that it pushes, for as long as their costs fall
 * in sum. That is optimal on one machine, and a good guess otherwise.
 */
final class SequenceTiming {
  private static final long UNPLACED = Long.MIN_VALUE;

  /** By activity. They are the result of the last call. */
  final long[] starts;

  /** How many activities and arcs it has looked at. The owner may reset that. */
  long visits;

  private final Activity[] activities;
  private final ConvexCost[] costs;

  // By machine: the last activity on it, and how long after its start that frees it.
  private final int[] lastOn;
  private final long[] heldFor;

  // By activity: the range of its arcs, which come from those that it must follow.
  private final int[] firstArc;
  private final int[] endOfArcs;
  private final int[] sources;
  private final long[] lags;
  private int arcs;

  /** Whether an activity is known to be unable to move earlier. */
  private final boolean[] isPinned;

  // The activities that move together, and for each the last such set that it was in.
  private final int[] cluster;
  private final long[] clusterOf;
  private long clusters;

  SequenceTiming(Project project, StartCosts startCosts) {
    activities = project.activities.toArray(new Activity[0]);
    int size = activities.length;
    costs = new ConvexCost[size];
    Arrays.setAll(costs, startCosts::of);
    starts = new long[size];
    lastOn = new int[project.capacities.size()];
    heldFor = new long[lastOn.length];
    firstArc = new int[size];
    endOfArcs = new int[size];
    sources =
        new int
            [Arrays.stream(activities)
                .mapToInt(a -> a.incoming.size() + a.uses.size() + a.clashes.size())
                .sum()];
    lags = new long[sources.length];
    isPinned = new boolean[size];
    cluster = new int[size];
    clusterOf = new long[size];
  }

  /** Returns the cost of the starts. Each activity must come after its predecessors. */
  double time(int[] order, int[] modes) {
    Arrays.fill(starts, UNPLACED);
    Arrays.fill(lastOn, -1);
    arcs = 0;
    for (int a : order) {
      linkToEarlier(a, modes);
      long start = costs[a].target;
      boolean pinned = start == costs[a].start(0);
      for (int arc = firstArc[a]; arc < arcs; arc++) {
        long ready = starts[sources[arc]] + lags[arc];
        pinned = ready >= start ? isPinned[sources[arc]] || (pinned && ready == start) : pinned;
        start = Math.max(start, ready);
      }
      starts[a] = start;
      isPinned[a] = pinned;
      boolean gains = !pinned && costs[a].slope(costs[a].pieceBefore(start)) > 0;
      while (gains) {
        gains = pullEarlier(a);
      }
    }
    double cost = 0;
    for (int a : order) {
      cost += costs[a].at(starts[a]);
    }
    visits += 4L * order.length + arcs;
    return cost;
  }

  private void linkToEarlier(int a, int[] modes) {
    Activity activity = activities[a];
    firstArc[a] = arcs;
    for (int k = 0; k < activity.incoming.size(); k++) {
      Precedence arc = activity.incoming.get(k);
      link(arc.from(), arc.lag().at(modes), a);
    }
    for (int k = 0; k < activity.uses.size(); k++) {
      Use use = activity.uses.get(k);
      long duration = use.duration().at(modes);
      if (duration > 0 && use.demand().at(modes) > 0) {
        if (lastOn[use.resource()] >= 0) {
          link(lastOn[use.resource()], heldFor[use.resource()] - use.offset(), a);
        }
        lastOn[use.resource()] = a;
        heldFor[use.resource()] = use.offset() + duration;
      }
    }
    long earliest = costs[a].start(0);
    for (int k = 0; k < activity.clashes.size(); k++) {
      Clash clash = activity.clashes.get(k);
      if (starts[clash.other()] > earliest - clash.lag() && clash.condition().holds(modes)) {
        link(clash.other(), clash.lag(), a);
      }
    }
    visits += activity.uses.size() + activity.clashes.size() / 2;
    endOfArcs[a] = arcs;
  }

  /** What is placed only moves earlier, so an arc that cannot bind now never will. */
  private void link(int source, long lag, int target) {
    if (starts[source] > costs[target].start(0) - lag) {
      sources[arcs] = source;
      lags[arcs++] = lag;
    }
  }

  /** Moves an activity and those it pushes until a slope or that set changes, if that pays. */
  private boolean pullEarlier(int last) {
    cluster[0] = last;
    clusterOf[last] = ++clusters;
    int size = 1;
    double slope = 0;
    long shift = Long.MAX_VALUE;
    for (int k = 0; k < size; k++) {
      int a = cluster[k];
      int piece = costs[a].pieceBefore(starts[a]);
      if (isPinned[a] || starts[a] == costs[a].start(0)) {
        isPinned[last] = true;
        return false;
      }
      slope += costs[a].slope(piece);
      shift = Math.min(shift, starts[a] - costs[a].start(piece));
      for (int arc = firstArc[a]; arc < endOfArcs[a]; arc++) {
        int source = sources[arc];
        long slack = starts[a] - starts[source] - lags[arc];
        if (clusterOf[source] != clusters && slack == 0) {
          clusterOf[source] = clusters;
          cluster[size++] = source;
        }
      }
      visits += 2 + endOfArcs[a] - firstArc[a];
    }
    if (slope <= 0) {
      return false;
    }
    shift = Math.min(shift, slackOfCluster(size));
    for (int k = 0; k < size; k++) {
      starts[cluster[k]] -= shift;
    }
    return true;
  }

  /** How far the cluster can move before it meets another activity. */
  private long slackOfCluster(int size) {
    long least = Long.MAX_VALUE;
    for (int k = 0; k < size; k++) {
      int a = cluster[k];
      for (int arc = firstArc[a]; arc < endOfArcs[a]; arc++) {
        if (clusterOf[sources[arc]] != clusters) {
          least = Math.min(least, starts[a] - starts[sources[arc]] - lags[arc]);
        }
      }
      visits += 1 + endOfArcs[a] - firstArc[a];
    }
    return least;
  }
}
