package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Digraph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The flow algorithm behind all-different and global cardinality (Régin, 1994 and 1996). It assigns
 * each variable a value so that each value is used a number of times within its bounds. The
 * strongly connected components of the residual graph then tell which other assignments are
 * possible.
 */
final class ValueFlow {
  /** One node for each variable, whose edges are the numbers of its values. */
  final Digraph domains = new Digraph();

  /** The value of each variable. Before a run, a hint or -1. */
  final int[] assigned;

  int[] least = {};
  int[] most = {};

  /** After a run that has failed, whether it was the lower bounds that could not be met. */
  boolean isShort;

  final Digraph residual = new Digraph();
  int[] load = {};
  int variables;
  int values;

  private final int[] hints;
  private final int[] nextHolder;
  private final int[] queue;
  private int[] firstHolder = {};

  private int[] reachedFrom = {};
  private long[] reachedIn = {};
  private long search;

  ValueFlow(int maxVariables) {
    assigned = new int[maxVariables];
    hints = new int[maxVariables];
    nextHolder = new int[maxVariables];
    queue = new int[maxVariables];
  }

  /** Sets the size of the next run. The bounds of the values are to be filled in afterwards. */
  void resize(int variableCount, int valueCount) {
    variables = variableCount;
    values = valueCount;
    if (load.length < values) {
      least = new int[2 * values];
      most = new int[2 * values];
      firstHolder = new int[2 * values];
      load = new int[2 * values];
      reachedFrom = new int[2 * values];
      reachedIn = new long[2 * values];
    }
  }

  /**
   * Returns whether there is a feasible flow. It meets the lower bounds first, and later augmenting
   * paths never reduce the use of a value.
   */
  boolean solve() {
    System.arraycopy(assigned, 0, hints, 0, variables);
    Arrays.fill(assigned, -1);
    Arrays.fill(firstHolder, 0, values, -1);
    Arrays.fill(load, 0, values, 0);
    long demanded = 0;
    for (int value = 0; value < values; value++) {
      demanded += least[value];
    }
    int placed = demanded == 0 ? 0 : fill(least);
    isShort = placed < demanded;
    if (isShort || placed + fill(most) < variables) {
      return false;
    }
    buildResidual();
    return true;
  }

  private int fill(int[] capacity) {
    int placed = 0;
    for (int x = 0; x < variables; x++) {
      if (assigned[x] < 0 && hints[x] >= 0 && load[hints[x]] < capacity[hints[x]]) {
        move(x, hints[x]);
        placed++;
      }
    }
    for (int x = 0; x < variables; x++) {
      placed += assigned[x] < 0 && augment(x, capacity) ? 1 : 0;
    }
    return placed;
  }

  /** Breadth-first search for a chain of moves that ends at a value with room. */
  private boolean augment(int start, int[] capacity) {
    search++;
    queue[0] = start;
    for (int head = 0, tail = 1; head < tail; head++) {
      for (int edge = domains.firstEdge(queue[head]);
          edge < domains.firstEdge(queue[head] + 1);
          edge++) {
        int value = domains.target(edge);
        if (reachedIn[value] == search) {
          continue;
        }
        reachedIn[value] = search;
        reachedFrom[value] = queue[head];
        if (load[value] < capacity[value]) {
          while (value >= 0) {
            value = move(reachedFrom[value], value);
          }
          return true;
        }
        for (int holder = firstHolder[value]; holder >= 0; holder = nextHolder[holder]) {
          queue[tail++] = holder;
        }
      }
    }
    return false;
  }

  /** Returns the value that the variable has left, or -1. */
  private int move(int x, int value) {
    int old = assigned[x];
    if (old >= 0) {
      load[old]--;
      int before = firstHolder[old];
      while (before != x && nextHolder[before] != x) {
        before = nextHolder[before];
      }
      if (before == x) {
        firstHolder[old] = nextHolder[x];
      } else {
        nextHolder[before] = nextHolder[x];
      }
    }
    assigned[x] = value;
    load[value]++;
    nextHolder[x] = firstHolder[value];
    firstHolder[value] = x;
    return old;
  }

  /** The nodes are the variables, then the values, then the sink. */
  private void buildResidual() {
    residual.clear();
    for (int x = 0; x < variables; x++) {
      residual.addNode();
      for (int edge = domains.firstEdge(x); edge < domains.firstEdge(x + 1); edge++) {
        if (domains.target(edge) != assigned[x]) {
          residual.addEdge(variables + domains.target(edge));
        }
      }
    }
    for (int value = 0; value < values; value++) {
      residual.addNode();
      for (int holder = firstHolder[value]; holder >= 0; holder = nextHolder[holder]) {
        residual.addEdge(holder);
      }
      if (load[value] < most[value]) {
        residual.addEdge(variables + values);
      }
    }
    residual.addNode();
    for (int value = 0; value < values; value++) {
      if (load[value] > least[value]) {
        residual.addEdge(variables + value);
      }
    }
    residual.findComponents();
  }

  /** Removes from a variable the values that no flow gives it. */
  boolean prune(int x, IntVariable variable, long[] valueOfNumber, @Nullable HallSets reasons) {
    for (int edge = domains.firstEdge(x); edge < domains.firstEdge(x + 1); edge++) {
      int value = domains.target(edge);
      if (value != assigned[x]
          && residual.componentOf(x) != residual.componentOf(variables + value)) {
        if (reasons != null) {
          reasons.keepFor(value);
        }
        if (!variable.remove(valueOfNumber[value])) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether every flow uses the value, given that its lower bound is 0 and its upper bound 1. */
  boolean isVital(int value) {
    return load[value] > 0
        && residual.componentOf(variables + value) != residual.componentOf(variables + values);
  }
}
