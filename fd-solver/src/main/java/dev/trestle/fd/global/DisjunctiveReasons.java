package dev.trestle.fd.global;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.IntList;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * The reasons of one run of a {@link Disjunctive}. Each names a window of time and the tasks that
 * must lie in it, and not their own bounds, so it holds wherever else in the window they are.
 */
final class DisjunctiveReasons {
  private final EventLog log;
  private final Tasks tasks;
  private final int[] byEarliestStart;

  // The last set that was found: its tasks, when they may start, and when all can have ended.
  private final IntList critical = new IntList();
  private long release;
  private long end;

  DisjunctiveReasons(EventLog log, Tasks tasks, int[] byEarliestStart) {
    this.log = log;
    this.tasks = tasks;
    this.byEarliestStart = byEarliestStart;
  }

  /** Finds the fewest of the last candidates to start that cannot all end before a time. */
  private void findCritical(IntPredicate isCandidate, long time) {
    critical.clear();
    long work = 0;
    end = Long.MIN_VALUE;
    for (int k = tasks.count - 1; end < time; k--) {
      int task = byEarliestStart[k];
      if (isCandidate.test(task)) {
        critical.add(task);
        work += tasks.length[task];
        release = tasks.earliestStart[task];
        end = release + work;
      }
    }
  }

  /** The first tasks of an order that take time, up to and with one position. */
  private BitSet leading(int[] order, int last) {
    BitSet members = new BitSet();
    for (int k = 0; k <= last; k++) {
      members.set(order[k], tasks.duration[order[k]] > 0);
    }
    return members;
  }

  /** The tasks that must start before this one can end cannot end before a time. */
  void keepPrecedences(int task, long time) {
    findCritical(
        other ->
            other != task
                && tasks.duration[other] > 0
                && tasks.latestStart[other] < tasks.earliestEnd[task],
        time);
    long latest = Long.MIN_VALUE;
    for (int k = 0; k < critical.size(); k++) {
      latest = Math.max(latest, tasks.latestStart[critical.get(k)]);
    }
    Reason reason = log.newReason();
    for (int k = 0; k < critical.size(); k++) {
      tasks.explainLength(critical.get(k), reason);
      tasks.explainStartFrom(critical.get(k), release, reason);
      tasks.explainStartBy(critical.get(k), latest, reason);
    }
    tasks.explainLength(task, reason);
    tasks.explainStartFrom(task, latest + 1 - tasks.length[task], reason);
    reason.keep();
  }

  /** The leading tasks by deadline do not fit, with an optional one unless that is -1. */
  void keepOverload(int[] byLatestEnd, int last, int optional) {
    BitSet members = leading(byLatestEnd, last);
    findCritical(
        task -> members.get(task) || task == optional, tasks.latestEnd[byLatestEnd[last]] + 1);
    Reason reason = log.newReason();
    explainWindow(end - 1, -1, reason);
    reason.keep();
  }

  /** A task ends after the leading ones by deadline, and so cannot start before a time. */
  void keepEdge(int[] byLatestEnd, int last, int task, long time) {
    BitSet members = leading(byLatestEnd, last);
    findCritical(
        other -> members.get(other) || other == task, tasks.latestEnd[byLatestEnd[last]] + 1);
    long deadline = end - 1;
    Reason reason = log.newReason();
    explainWindow(deadline, task, reason);
    findCritical(members::get, time);
    explainWindow(deadline, -1, reason);
    reason.keep();
  }

  /** The critical tasks start in their window, and all but one end by a deadline. */
  private void explainWindow(long deadline, int unbounded, Reason reason) {
    for (int k = 0; k < critical.size(); k++) {
      int task = critical.get(k);
      tasks.explainLength(task, reason);
      tasks.explainStartFrom(task, release, reason);
      if (task != unbounded) {
        tasks.explainStartBy(task, deadline - tasks.length[task], reason);
      }
    }
  }
}
