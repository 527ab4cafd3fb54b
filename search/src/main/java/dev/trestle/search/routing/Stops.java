package dev.trestle.search.routing;

import dev.trestle.kernel.IntList;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of one circuit through all routes. A path of fixed arcs is contracted to one stop, so
 * the end of one vehicle and the start of the next become one depot.
 *
 * <p>In a {@code routes} constraint each vehicle returns to its own depot. Here that return is read
 * as an arc to the depot of the next vehicle, which joins the routes into one circuit.
 */
final class Stops {
  private final Argument[] successors;
  private final int vehicles;
  private final boolean mayLeaveOut;
  private final List<int[]> paths = new ArrayList<>();

  /** By node: the stop that starts there, or -1. */
  private final int[] startingAt;

  private final boolean[][] allowed;

  /**
   * Contracts the fixed arcs.
   *
   * @param vehicles of a {@code routes} constraint; 0 for a circuit
   */
  Stops(Variables variables, Argument[] successors, int vehicles, boolean mayLeaveOut) {
    this.successors = successors;
    this.vehicles = vehicles;
    this.mayLeaveOut = mayLeaveOut;
    startingAt = new int[successors.length];
    for (Argument successor : successors) {
      if (successor.isConstant() && nodeAt(successor.offset()) >= 0) {
        startingAt[nodeAt(successor.offset())] = -1;
      }
    }
    for (int node = 0; node < successors.length; node++) {
      int[] path = startingAt[node] < 0 ? null : pathFrom(node);
      startingAt[node] = path == null ? -1 : paths.size();
      if (path != null) {
        paths.add(path);
      }
    }
    allowed = new boolean[size()][size()];
    for (int tail = 0; tail < size(); tail++) {
      for (int head = 0; head < size(); head++) {
        allowed[tail][head] =
            variables.contains(variable(tail), value(tail, head))
                && (head != tail || mayLoop(tail));
      }
    }
  }

  private boolean mayLoop(int stop) {
    int[] path = path(stop);
    return mayLeaveOut
        && ((vehicles == 1 && Arrays.stream(path).anyMatch(node -> node == 0))
            || (path.length == 1 && path[0] >= vehicles));
  }

  /** Null if the fixed arcs run into a cycle or off the list. */
  private int @Nullable [] pathFrom(int first) {
    IntList path = new IntList();
    int node = first;
    while (node >= 0 && path.size() < successors.length) {
      path.add(node);
      if (!successors[node].isConstant()) {
        return path.toArray();
      }
      node = nodeAt(successors[node].offset());
    }
    return null;
  }

  private int nodeAt(long position) {
    if (position < 1 || position > successors.length) {
      return -1;
    }
    return (int) (position <= vehicles ? position % vehicles : position - 1);
  }

  int size() {
    return paths.size();
  }

  int vehicles() {
    return vehicles;
  }

  /** The nodes of the constraint that a stop consists of, in order. */
  int[] path(int stop) {
    return paths.get(stop);
  }

  private Argument successor(int stop) {
    int[] path = path(stop);
    return successors[path[path.length - 1]];
  }

  /** The variable that says what follows a stop. */
  int variable(int stop) {
    return successor(stop).variable();
  }

  /** The value of the tail's {@link #variable} that chooses an arc. */
  long value(int tail, int head) {
    int node = path(head)[0];
    long position = node >= vehicles ? node + 1 : node == 0 ? vehicles : node;
    return position - successor(tail).offset();
  }

  /** The stop that a value of the tail's {@link #variable} leads to, or -1. */
  int head(int tail, long value) {
    int node = nodeAt(value + successor(tail).offset());
    return node < 0 ? -1 : startingAt[node];
  }

  /** Whether an arc may be used. The arc from a stop to itself leaves it out. */
  boolean allows(int tail, int head) {
    return allowed[tail][head];
  }

  void forbid(int tail, int head) {
    allowed[tail][head] = false;
  }
}
