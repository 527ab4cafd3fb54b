package dev.trestle.search.scheduling;

import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A {@link Shop} with an order on each machine, and the longest paths to and from each activity:
 * its head and its tail. It keeps a topological order, so that a move recomputes only the heads
 * after it and the tails before it.
 */
final class DisjunctiveGraph {
  final Shop shop;

  /** Stands for no activity in {@link #previous} and {@link #next}. No path passes through it. */
  final int none;

  final int[] modes;
  final int[] machine;
  final long[] duration;
  final int[] previous;
  final int[] next;

  /** By machine. */
  final int[] first;

  final long[] head;

  /** From the activity's start, so with its own duration. */
  final long[] tail;

  // The same by the precedences alone, with the heads and tails of the neighbours.
  final long[] jobHead;
  final long[] jobTail;

  // The precedences in compressed rows, once by their targets and once by their sources.
  final int[] inStart;
  final int[] inSource;
  final long[] inLag;
  private final int[] outStart;
  private final int[] outTarget;
  private final long[] outLag;
  private final int[] inOfOut;

  /** The activities whose own tails count. */
  final int[] sinks;

  final long[] ownTail;
  private final long[] release;

  /** No arc that leaves an activity is shorter. */
  private final long[] leastLag;

  private final int[] order;
  private final int[] position;
  private final int[] delayed;
  private final boolean[] isDelayed;

  DisjunctiveGraph(Shop shop) {
    this.shop = shop;
    Project project = shop.project;
    none = project.size();
    modes = new int[project.choices.size()];
    machine = new int[none];
    duration = new long[none + 1];
    previous = new int[none + 1];
    next = new int[none + 1];
    first = new int[project.capacities.size()];
    head = new long[none + 1];
    tail = new long[none + 1];
    head[none] = -4 * TimeRows.FAR;
    tail[none] = -4 * TimeRows.FAR;
    jobHead = new long[none];
    jobTail = new long[none];
    ownTail = new long[none];
    release = new long[none];
    leastLag = new long[none];
    order = new int[none];
    position = new int[none + 1];
    delayed = new int[none];
    isDelayed = new boolean[none + 1];
    inStart = new int[none + 1];
    outStart = new int[none + 1];
    for (int a = 0; a < none; a++) {
      release[a] = project.activity(a).earliest + shop.offset[a];
      inStart[a + 1] = inStart[a] + project.activity(a).incoming.size();
      outStart[a + 1] = outStart[a] + project.activity(a).outgoing.size();
    }
    inSource = new int[inStart[none]];
    inLag = new long[inSource.length];
    outTarget = new int[inSource.length];
    outLag = new long[inSource.length];
    inOfOut = new int[inSource.length];
    int[] free = inStart.clone();
    for (int a = 0, k = 0; a < none; a++) {
      for (Precedence arc : project.activity(a).outgoing) {
        outTarget[k] = arc.to();
        inOfOut[k] = free[arc.to()]++;
        inSource[inOfOut[k++]] = a;
      }
    }
    sinks =
        IntStream.range(1, none)
            .filter(a -> !project.isRegular || project.activity(a).weight > 0)
            .toArray();
  }

  /** Orders the machines by keys, as far as the precedences allow. */
  void load(double[] keys, int[] newModes) {
    System.arraycopy(newModes, 0, modes, 0, modes.length);
    Arrays.fill(first, none);
    int[] last = first.clone();
    int[] sorted = shop.project.topologicalOrder(keys);
    for (int k = 0; k < none; k++) {
      int a = sorted[k];
      order[k] = a;
      position[a] = k;
      setMode(a, modes[shop.choice[a]]);
      previous[a] = none;
      next[a] = none;
      if (machine[a] != Shop.NO_MACHINE) {
        link(a, last[machine[a]]);
        last[machine[a]] = a;
      }
    }
    update(0, none - 1);
  }

  private void setMode(int a, int mode) {
    modes[shop.choice[a]] = mode;
    machine[a] = shop.machines[a][mode];
    duration[a] = shop.durations[a][mode];
    ownTail[a] = shop.ownTail(a, modes);
    leastLag[a] = machine[a] == Shop.NO_MACHINE ? TimeRows.FAR : duration[a];
    int k = outStart[a];
    for (Precedence arc : shop.project.activity(a).outgoing) {
      outLag[k] = shop.lag(arc, mode);
      inLag[inOfOut[k]] = outLag[k];
      leastLag[a] = Math.min(leastLag[a], outLag[k++]);
    }
  }

  private void link(int a, int after) {
    int before = after == none ? first[machine[a]] : next[after];
    previous[a] = after;
    next[a] = before;
    next[after] = a;
    previous[before] = a;
    first[machine[a]] = after == none ? a : first[machine[a]];
  }

  /**
   * Puts a task, in some mode, right after another on the machine, or first if that is {@link
   * #none}. It must make no cycle. Returns how many heads and tails were recomputed.
   */
  int move(int a, int mode, int after) {
    next[previous[a]] = next[a];
    previous[next[a]] = previous[a];
    first[machine[a]] = previous[a] == none ? next[a] : first[machine[a]];
    if (mode != modes[shop.choice[a]]) {
      setMode(a, mode);
    }
    int oldPrevious = previous[a];
    int oldNext = next[a];
    link(a, after);
    int low = position[a];
    int high = low;
    if (after != none && position[after] > low) {
      high = position[after];
    } else if (next[a] != none && position[next[a]] < high) {
      low = position[next[a]];
    }
    reorder(low, high);
    assert oldPrevious == none || position[oldPrevious] <= high;
    assert oldNext == none || position[oldNext] >= low;
    return update(low, high);
  }

  /**
   * Mends the order after one arc has come to point back, from one position to another. Its target
   * and what follows from that go behind the rest of that stretch.
   */
  private void reorder(int low, int high) {
    int count = 0;
    int free = low;
    for (int k = low; k <= high; k++) {
      int a = order[k];
      boolean follows = k == low || isDelayed[previous[a]];
      for (int arc = inStart[a]; arc < inStart[a + 1] && !follows; arc++) {
        follows = isDelayed[inSource[arc]];
      }
      assert !follows || k == low || k < high : "the move has made a cycle";
      if (follows) {
        isDelayed[a] = true;
        delayed[count++] = a;
      } else {
        position[a] = free;
        order[free++] = a;
      }
    }
    for (int k = 0; k < count; k++) {
      isDelayed[delayed[k]] = false;
      position[delayed[k]] = free;
      order[free++] = delayed[k];
    }
  }

  private int update(int low, int high) {
    for (int k = low; k < none; k++) {
      int a = order[k];
      long time = release[a];
      for (int arc = inStart[a], end = inStart[a + 1]; arc < end; arc++) {
        time = max(time, head[inSource[arc]] + inLag[arc]);
      }
      jobHead[a] = time;
      head[a] = max(time, head[previous[a]] + duration[previous[a]]);
    }
    for (int k = high; k >= 0; k--) {
      int a = order[k];
      long time = ownTail[a];
      for (int arc = outStart[a], end = outStart[a + 1]; arc < end; arc++) {
        time = max(time, tail[outTarget[arc]] + outLag[arc]);
      }
      jobTail[a] = time;
      tail[a] = max(time, tail[next[a]] + duration[a]);
    }
    return none - low + high;
  }

  /** Has no branch, since which path is longer cannot be predicted. */
  static long max(long first, long second) {
    long difference = first - second;
    return first - (difference & (difference >> 63));
  }

  long makespan() {
    long makespan = Long.MIN_VALUE;
    for (int sink : sinks) {
      makespan = Math.max(makespan, head[sink] + ownTail[sink]);
    }
    return makespan;
  }

  /** What {@link #jobTail} would be in another mode. */
  long jobTailIn(int a, int mode) {
    long time = ownTail[a];
    for (Precedence arc : shop.project.activity(a).outgoing) {
      time = Math.max(time, tail[arc.to()] + shop.lag(arc, mode));
    }
    return time;
  }

  /** False only if there is no path from one activity to another (Balas and Vazacopoulos, 1998). */
  private boolean mayReach(int from, int to) {
    return from == to
        || (position[from] < position[to]
            && head[from] + leastLag[from] <= head[to]
            && tail[to] + leastLag[from] <= tail[from]);
  }

  /** Whether a task can be put after another without a cycle through its successors. */
  boolean canFollow(int a, int other) {
    for (int arc = outStart[a]; arc < outStart[a + 1]; arc++) {
      if (mayReach(outTarget[arc], other)) {
        return false;
      }
    }
    return true;
  }

  /** Whether a task can be put before another without a cycle through its predecessors. */
  boolean canPrecede(int a, int other) {
    for (int arc = inStart[a]; arc < inStart[a + 1]; arc++) {
      if (mayReach(other, inSource[arc])) {
        return false;
      }
    }
    return true;
  }

  /** The schedule in which each activity starts at its head. */
  ProjectPlan plan() {
    long[] starts = new long[none];
    Arrays.setAll(starts, a -> head[a] - shop.offset[a]);
    return shop.project.plan(starts, modes.clone());
  }
}
