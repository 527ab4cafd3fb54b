package dev.trestle.search.scheduling;

import static dev.trestle.search.scheduling.DisjunctiveGraph.max;

import java.util.SplittableRandom;

/**
 * Tabu search on a critical path of a {@link DisjunctiveGraph} (Nowicki and Smutnicki, 2005).
 *
 * <p>A block is a run of the path on one machine. The neighbourhood N7 moves a task of a block to
 * one of its ends, or an end into the block (Zhang et al., 2007). A critical task may also go to
 * another machine (Mastrolilli and Gambardella, 2000). Moves are judged by the longest path through
 * the tasks that they shift. For a while it is tabu to restore the order of a pair, or a mode.
 */
final class TabuSearch {
  private static final int TABLE_BITS = 16;

  /** So many heads, tails or places of a move are a unit of work. */
  private static final int STEPS_PER_UNIT = 14;

  private final DisjunctiveGraph graph;
  private final SplittableRandom random;
  private final int leastTenure;

  /** A hash table of the iteration until which something is tabu. Collisions do no harm. */
  private final long[] tabuUntil = new long[1 << TABLE_BITS];

  /** The critical path, from its end back to its start. */
  private final int[] path;

  private final int[] shifted;
  private final Move best = new Move();

  /** A random one of the moves that are tabu, for when all are. */
  private final Move fallback = new Move();

  private int tenure;
  private long iteration;
  private long aspiration;
  private long steps;

  /** The best of the moves that it has been offered. Ties are broken at random. */
  private final class Move {
    int task;
    int mode;
    int after;
    long estimate;
    int ties;

    void offer(int newTask, int newMode, int newAfter, long newEstimate) {
      if (ties > 0 && newEstimate > estimate) {
        return;
      }
      ties = newEstimate < estimate ? 1 : ties + 1;
      if (ties == 1 || random.nextInt(ties) == 0) {
        task = newTask;
        mode = newMode;
        after = newAfter;
        estimate = newEstimate;
      }
    }
  }

  TabuSearch(DisjunctiveGraph graph, SplittableRandom random, int leastTenure) {
    this.graph = graph;
    this.random = random;
    this.leastTenure = leastTenure;
    path = new int[graph.none];
    shifted = new int[graph.none];
  }

  /** Forgets what is tabu, and draws a new tenure. It must be called before each run. */
  void restart() {
    iteration += 2L * tenure;
    tenure = random.nextInt(leastTenure, 3 * leastTenure + 1);
  }

  /** The work since the last call. */
  long takeWork() {
    long work = steps / STEPS_PER_UNIT;
    steps = 0;
    return work;
  }

  /**
   * Makes the best move, and returns false if there is none.
   *
   * @param record a move that promises less than this is made even if it is tabu
   */
  boolean step(long record) {
    iteration++;
    aspiration = record;
    best.ties = 0;
    fallback.ties = 0;
    int length = findCriticalPath();
    for (int last = 0, first = 0; last < length; last = ++first) {
      while (first + 1 < length && graph.previous[path[first]] == path[first + 1]) {
        first++;
      }
      offerBlock(first, last);
    }
    for (int k = 0; k < length && graph.modes.length > 1; k++) {
      for (int mode : graph.shop.project.choices.modes(graph.shop.choice[path[k]])) {
        if (mode != modeOf(path[k])) {
          offerMode(path[k], mode);
        }
      }
    }
    steps += 4L * length + graph.sinks.length;
    Move move = best.ties > 0 ? best : fallback;
    if (move.ties > 0) {
      forbidUndoing(move);
      steps += graph.move(move.task, move.mode, move.after);
    }
    return move.ties > 0;
  }

  private int modeOf(int task) {
    return graph.modes[graph.shop.choice[task]];
  }

  /** Picks one of the critical paths at random, and returns its length. */
  private int findCriticalPath() {
    long makespan = graph.makespan();
    int current = graph.none;
    int ties = 0;
    for (int sink : graph.sinks) {
      if (graph.head[sink] + graph.ownTail[sink] == makespan && random.nextInt(++ties) == 0) {
        current = sink;
      }
    }
    int length = 0;
    while (current != graph.none) {
      path[length++] = current;
      long head = graph.head[current];
      int before = graph.previous[current];
      ties = graph.head[before] + graph.duration[before] == head ? 1 : 0;
      before = ties == 1 ? before : graph.none;
      for (int arc = graph.inStart[current]; arc < graph.inStart[current + 1]; arc++) {
        if (graph.head[graph.inSource[arc]] + graph.inLag[arc] == head
            && (++ties == 1 || random.nextInt(ties) == 0)) {
          before = graph.inSource[arc];
        }
      }
      current = before;
    }
    return length;
  }

  /** The positions are in the path, so the first of the block has the greater one. */
  private void offerBlock(int first, int last) {
    for (int k = first; k > last; k--) {
      offerLater(k, last);
    }
    for (int k = first - 1; k > last; k--) {
      offerLater(first, k);
    }
    // Moving a task before its neighbour is the same as moving that after it.
    for (int k = first - 2; k >= last; k--) {
      offerEarlier(k, first);
    }
    for (int k = first - 1; k > last + 1; k--) {
      offerEarlier(last, k);
    }
  }

  private void offerLater(int from, int to) {
    int task = path[from];
    if (!graph.canFollow(task, path[to])) {
      return;
    }
    int count = 0;
    boolean isTabu = false;
    for (int k = from - 1; k >= to; k--) {
      shifted[count++] = path[k];
      isTabu |= tabuUntil[slot(path[k], task)] > iteration;
    }
    shifted[count++] = task;
    long estimate = estimate(graph.previous[task], count, graph.next[path[to]]);
    offer(task, modeOf(task), path[to], estimate, isTabu);
  }

  private void offerEarlier(int from, int to) {
    int task = path[from];
    if (!graph.canPrecede(task, path[to])) {
      return;
    }
    int count = 0;
    boolean isTabu = false;
    shifted[count++] = task;
    for (int k = to; k > from; k--) {
      shifted[count++] = path[k];
      isTabu |= tabuUntil[slot(task, path[k])] > iteration;
    }
    int after = graph.previous[path[to]];
    offer(task, modeOf(task), after, estimate(after, count, graph.next[task]), isTabu);
  }

  /** The longest path through the shifted tasks, in their new order between two others. */
  private long estimate(int before, int count, int after) {
    long free = graph.head[before] + graph.duration[before];
    long longest = Long.MIN_VALUE / 2;
    for (int k = 0; k < count; k++) {
      int task = shifted[k];
      long head = max(free, graph.jobHead[task]);
      longest = max(longest, head + graph.jobTail[task]);
      free = head + graph.duration[task];
    }
    steps += 4 + count;
    return max(longest, free + graph.tail[after]);
  }

  /** Tries each place on the machine of another mode. */
  private void offerMode(int task, int mode) {
    boolean isTabu = tabuUntil[slot(task, ~mode)] > iteration;
    long duration = graph.shop.durations[task][mode];
    long jobTail = graph.jobTailIn(task, mode);
    int after = graph.none;
    int before = graph.first[graph.shop.machines[task][mode]];
    while (true) {
      before = before == task ? graph.next[task] : before;
      long head = max(graph.jobHead[task], graph.head[after] + graph.duration[after]);
      long estimate = head + max(jobTail, duration + graph.tail[before]);
      if ((best.ties == 0 || estimate <= best.estimate)
          && (before == graph.none || graph.canPrecede(task, before))) {
        offer(task, mode, after, estimate, isTabu);
      }
      steps += 2;
      if (before == graph.none || !graph.canFollow(task, before)) {
        return;
      }
      after = before;
      before = graph.next[before];
    }
  }

  private void offer(int task, int mode, int after, long estimate, boolean isTabu) {
    if (!isTabu || estimate < aspiration) {
      best.offer(task, mode, after, estimate);
    } else if (best.ties == 0) {
      fallback.offer(task, mode, after, 0);
    }
  }

  private void forbidUndoing(Move move) {
    long until = iteration + tenure + random.nextInt(tenure + 1);
    int task = move.task;
    if (move.mode != modeOf(task)) {
      tabuUntil[slot(task, ~modeOf(task))] = until;
    } else if (move.after != graph.none && graph.head[move.after] > graph.head[task]) {
      for (int other = move.after; other != task; other = graph.previous[other]) {
        tabuUntil[slot(task, other)] = until;
      }
    } else {
      for (int other = graph.previous[task]; other != move.after; other = graph.previous[other]) {
        tabuUntil[slot(other, task)] = until;
      }
    }
  }

  /** Where it says that one task may not come before another, or have a complemented mode. */
  private static int slot(int task, int other) {
    return (task * 0x9E3779B1 + other * 0x85EBCA6B) >>> (Integer.SIZE - TABLE_BITS);
  }
}
