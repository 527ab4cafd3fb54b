package dev.trestle.fd.global;

import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Outcome;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tasks that take time do not overlap. Overload checking, edge finding and detectable precedences,
 * each in O(n log n) (Vilím, 2004), for one direction of time.
 *
 * <p>A search that learns also gets a literal for the order of each pair, to branch on and learn
 * about.
 */
public final class Disjunctive extends EagerPropagator implements Restatable {
  private static final int MAX_PAIRED = 150;

  /** Most pairs of optional tasks never meet, so fewer of them are worth their literals. */
  private static final int MAX_PAIRED_OPTIONAL = 60;

  private final Resource resource;
  private final Tasks tasks;
  private final ThetaLambdaTree tree;
  private final int[] leafOf;
  private final int[] byEarliestStart;
  private final int[] byLatestStart;
  private final int[] byEarliestEnd;
  private final int[] byLatestEnd;

  /** The one for the other direction, if this one goes forward. */
  private final @Nullable Disjunctive mirror;

  private Disjunctive(Resource resource, @Nullable Disjunctive mirror) {
    super(resource.starts().get(0).store(), Event.BOUNDS, resource.starts(), resource.amounts());
    this.resource = resource;
    this.mirror = mirror;
    tasks = new Tasks(resource, mirror == null, true);
    tree = new ThetaLambdaTree(tasks.count);
    leafOf = new int[tasks.count];
    byEarliestStart = tasks.newOrder();
    byLatestStart = tasks.newOrder();
    byEarliestEnd = tasks.newOrder();
    byLatestEnd = tasks.newOrder();
  }

  /**
   * No duration may be able to become negative. If there are demands, it concerns just the tasks
   * that are sure to need more than half of the capacity.
   */
  public static void post(Resource resource) {
    if (resource.starts().size() > 1) {
      Disjunctive backward = new Disjunctive(resource, null);
      backward.store.engine().post(new Disjunctive(resource, backward));
      backward.store.engine().post(backward);
    }
  }

  @Override
  Outcome prune(@Nullable EventLog log) {
    tasks.read();
    Tasks.sort(byEarliestStart, tasks.earliestStart);
    for (int leaf = 0; leaf < tasks.count; leaf++) {
      leafOf[byEarliestStart[leaf]] = leaf;
    }
    DisjunctiveReasons reasons =
        log == null ? null : new DisjunctiveReasons(log, tasks, byEarliestStart);
    // Edge finding starts from the full tree that the first rule leaves.
    return Outcome.repeatIf(
        detectPrecedences(reasons)
            && findEdges(reasons)
            && (resource.presences().isEmpty() || leaveOutOverloading(reasons)));
  }

  private void add(int task) {
    if (tasks.duration[task] > 0) {
      tree.add(leafOf[task], tasks.duration[task], tasks.earliestEnd[task]);
    }
  }

  /** A task comes after all those that must start before it can end. */
  private boolean detectPrecedences(@Nullable DisjunctiveReasons reasons) {
    Tasks.sort(byEarliestEnd, tasks.earliestEnd);
    Tasks.sort(byLatestStart, tasks.latestStart);
    tree.clear();
    int added = 0;
    for (int task : byEarliestEnd) {
      while (added < tasks.count
          && tasks.latestStart[byLatestStart[added]] < tasks.earliestEnd[task]) {
        add(byLatestStart[added++]);
      }
      long start = tasks.duration[task] > 0 ? tree.endWithout(leafOf[task]) : Long.MIN_VALUE;
      if (reasons != null && tasks.mayStartBefore(task, start)) {
        reasons.keepPrecedences(task, start);
      }
      if (!tasks.startAtLeast(task, start)) {
        return false;
      }
    }
    while (added < tasks.count) {
      add(byLatestStart[added++]);
    }
    return true;
  }

  /** A task comes after a set if the set and the task cannot all end by the set's deadline. */
  private boolean findEdges(@Nullable DisjunctiveReasons reasons) {
    Tasks.sort(byLatestEnd, tasks.latestEnd);
    for (int k = tasks.count - 1; k >= 0; k--) {
      long deadline = tasks.latestEnd[byLatestEnd[k]];
      if (tree.end() > deadline) {
        if (reasons != null) {
          reasons.keepOverload(byLatestEnd, k, -1);
        }
        return false;
      }
      while (tree.greyEnd() > deadline) {
        int task = byEarliestStart[tree.responsibleLeaf()];
        if (reasons != null && tasks.mayStartBefore(task, tree.end())) {
          reasons.keepEdge(byLatestEnd, k, task, tree.end());
        }
        if (!tasks.startAtLeast(task, tree.end())) {
          return false;
        }
        tree.remove(leafOf[task]);
      }
      tree.makeGrey(leafOf[byLatestEnd[k]]);
    }
    return true;
  }

  /** An optional task is absent if it would overload a window. The present ones overload none. */
  private boolean leaveOutOverloading(@Nullable DisjunctiveReasons reasons) {
    tree.clear();
    for (int k = 0; k < tasks.count; k++) {
      int next = byLatestEnd[k];
      add(next);
      if (tasks.isUndecided(next) && tasks.length[next] > 0) {
        tree.add(leafOf[next], tasks.length[next], tasks.earliestEnd[next]);
        tree.makeGrey(leafOf[next]);
      }
      while (tree.greyEnd() > tasks.latestEnd[next]) {
        int task = byEarliestStart[tree.responsibleLeaf()];
        if (reasons != null) {
          reasons.keepOverload(byLatestEnd, k, task);
        }
        if (!tasks.leaveOut(task)) {
          return false;
        }
        tree.remove(leafOf[task]);
      }
    }
    return true;
  }

  @Override
  public boolean restate(FlatModel model) {
    if (mirror == null) {
      return false;
    }
    if (resource.capacity() == null) {
      model.relax(
          rows -> {
            EnergyRows.add(rows, resource);
            TimeIndexedRows.add(rows, resource);
          });
    }
    tasks.read();
    boolean paired =
        tasks.count <= MAX_PAIRED
            && Arrays.stream(tasks.duration).filter(time -> time == 0).count()
                <= MAX_PAIRED_OPTIONAL
            && model.affords(2.0 * tasks.count * tasks.count);
    for (int i = 0; paired && i < tasks.count; i++) {
      for (int j = 0; j < i; j++) {
        restatePair(model, i, j);
      }
    }
    if (paired) {
      markRedundant();
      mirror.markRedundant();
    }
    return false;
  }

  private void restatePair(FlatModel model, int i, int j) {
    if (isBefore(i, j) || isBefore(j, i)) {
      return;
    }
    IntList excuses = new IntList();
    addExcuses(model, i, excuses);
    addExcuses(model, j, excuses);
    int first = model.literals().fresh();
    int second = excuses.isEmpty() ? negate(first) : model.literals().fresh();
    for (int side = 0; side < 2; side++) {
      int before = side == 0 ? i : j;
      model.atMostZero(
          side == 0 ? first : second,
          model
              .terms()
              .plus(1, variables[before])
              .plus(1, resource.durations().get(before))
              .plus(-1, variables[i + j - before]));
    }
    excuses.add(first);
    excuses.add(second);
    model.clause(excuses.toArray());
  }

  private boolean isBefore(int first, int second) {
    return variables[first].max() + resource.durations().get(first).max()
        <= variables[second].min();
  }

  /** The ways in which a task may not need the resource to itself. */
  private void addExcuses(FlatModel model, int task, IntList excuses) {
    Literals literals = model.literals();
    IntVariable capacity = resource.capacity();
    int[] ways = {
      literals.atMost(resource.durations().get(task), 0),
      resource.presences().isEmpty()
          ? Literals.FALSE
          : literals.atMost(resource.presences().get(task), 0),
      capacity == null
          ? Literals.FALSE
          : literals.atMost(resource.demands().get(task), capacity.max() / 2)
    };
    Arrays.stream(ways).filter(way -> way != Literals.FALSE).forEach(excuses::add);
  }
}
