package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.List;
import java.util.stream.Stream;

/**
 * Tasks that take time do not overlap. Overload checking, edge finding and detectable precedences,
 * each in O(n log n) (Vilím, 2004), for one direction of time.
 */
public final class Disjunctive extends ListPropagator {
  /** The greatest magnitude of a time or a demand that the scheduling propagators accept. */
  public static final long LIMIT = Tasks.LIMIT;

  private final Tasks tasks;
  private final ThetaLambdaTree tree;
  private final int[] leafOf;
  private final int[] byEarliestStart;
  private final int[] byLatestStart;
  private final int[] byEarliestEnd;
  private final int[] byLatestEnd;

  private Disjunctive(
      List<IntVariable> starts,
      List<IntVariable> durations,
      List<IntVariable> demands,
      boolean backward) {
    super(
        Priority.COSTLY,
        Event.BOUNDS,
        starts,
        Stream.concat(durations.stream(), demands.stream()).toList());
    tasks = new Tasks(starts, durations, backward);
    tree = new ThetaLambdaTree(tasks.count);
    leafOf = new int[tasks.count];
    byEarliestStart = tasks.newOrder();
    byLatestStart = tasks.newOrder();
    byEarliestEnd = tasks.newOrder();
    byLatestEnd = tasks.newOrder();
  }

  /** No duration may be able to become negative. */
  public static void post(Engine engine, List<IntVariable> starts, List<IntVariable> durations) {
    if (starts.size() > 1) {
      engine.post(new Disjunctive(starts, durations, List.of(), false));
      engine.post(new Disjunctive(starts, durations, List.of(), true));
    }
  }

  /** The same among those tasks whose demands are sure to be above half a capacity. */
  static void postAmongLarge(
      List<IntVariable> starts,
      List<IntVariable> durations,
      List<IntVariable> demands,
      IntVariable capacity) {
    for (int direction = 0; direction < 2 && starts.size() > 1; direction++) {
      Disjunctive propagator = new Disjunctive(starts, durations, demands, direction == 1);
      propagator.tasks.countOnly(i -> 2 * demands.get(i).min() > capacity.max());
      capacity.store().engine().post(propagator);
    }
  }

  @Override
  protected Outcome propagate() {
    tasks.read();
    Tasks.sort(byEarliestStart, tasks.earliestStart);
    for (int leaf = 0; leaf < tasks.count; leaf++) {
      leafOf[byEarliestStart[leaf]] = leaf;
    }
    // Edge finding starts from the full tree that the first rule leaves.
    return Outcome.repeatIf(detectPrecedences() && findEdges());
  }

  private void add(int task) {
    if (tasks.duration[task] > 0) {
      tree.add(leafOf[task], tasks.duration[task], tasks.earliestEnd[task]);
    }
  }

  /** A task comes after all those that must start before it can end. */
  private boolean detectPrecedences() {
    Tasks.sort(byEarliestEnd, tasks.earliestEnd);
    Tasks.sort(byLatestStart, tasks.latestStart);
    tree.clear();
    int added = 0;
    for (int task : byEarliestEnd) {
      while (added < tasks.count
          && tasks.latestStart[byLatestStart[added]] < tasks.earliestEnd[task]) {
        add(byLatestStart[added++]);
      }
      if (tasks.duration[task] > 0 && !tasks.startAtLeast(task, tree.endWithout(leafOf[task]))) {
        return false;
      }
    }
    while (added < tasks.count) {
      add(byLatestStart[added++]);
    }
    return true;
  }

  /** A task comes after a set if the set and the task cannot all end by the set's deadline. */
  private boolean findEdges() {
    Tasks.sort(byLatestEnd, tasks.latestEnd);
    for (int k = tasks.count - 1; k >= 0; k--) {
      long deadline = tasks.latestEnd[byLatestEnd[k]];
      if (tree.end() > deadline) {
        return false;
      }
      while (tree.greyEnd() > deadline) {
        int leaf = tree.responsibleLeaf();
        if (!tasks.startAtLeast(byEarliestStart[leaf], tree.end())) {
          return false;
        }
        tree.remove(leaf);
      }
      tree.makeGrey(leafOf[byLatestEnd[k]]);
    }
    return true;
  }
}
