package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Successors, counted from 1 and all different, form one cycle through each depot, whose demands
 * fit the depot's vehicle. The depots are the first nodes, and no demand is negative.
 *
 * <p>The fixed edges make paths. An edge is removed if it would close a path without a depot, join
 * the paths of two vehicles, or join two paths whose loads do not fit together. The reason is the
 * edges of those paths. Once all edges are fixed, these rules are the whole constraint.
 */
public final class RoutePaths extends EagerPropagator implements Restatable {
  private static final int NONE = -1;

  private final long[] demands;
  private final long[] capacities;
  private final long greatestCapacity;
  private final boolean optional;
  private final boolean[] hasPredecessor;
  private final boolean[] isOnPath;

  // By the first node of a path: its last node or NONE, its load, and the depot that it is known to
  // return to or NONE. A path does not include that depot again.
  private final int[] lasts;
  private final long[] loads;
  private final int[] returns;

  /** If customers are optional, one that is its own successor is left out. */
  public RoutePaths(
      FdStore store,
      List<IntVariable> successors,
      long[] demands,
      long[] capacities,
      boolean optional) {
    super(store, Event.DOMAIN, successors, List.of());
    this.demands = demands;
    this.capacities = capacities;
    this.optional = optional;
    greatestCapacity = Arrays.stream(capacities).max().orElseThrow();
    hasPredecessor = new boolean[demands.length];
    isOnPath = new boolean[demands.length];
    lasts = new int[demands.length];
    loads = new long[demands.length];
    returns = new int[demands.length];
  }

  private boolean isDepot(int node) {
    return node < capacities.length;
  }

  private int fixedSuccessor(int node) {
    return variables[node].isFixed() ? (int) variables[node].min() - 1 : NONE;
  }

  @Override
  Outcome prune(@Nullable EventLog log) {
    Arrays.fill(hasPredecessor, false);
    Arrays.fill(isOnPath, false);
    Arrays.fill(lasts, NONE);
    for (int node = 0; node < variables.length; node++) {
      int next = fixedSuccessor(node);
      if (next != NONE && hasPredecessor[next]) {
        // The successors do not all differ, which another propagator is about to report.
        return Outcome.FIXPOINT;
      }
      if (next != NONE) {
        hasPredecessor[next] = true;
      }
    }
    for (int node = 0; node < variables.length; node++) {
      if (isDepot(node) || !hasPredecessor[node]) {
        followPath(node);
      }
    }
    for (int node = 0; node < variables.length; node++) {
      if (!isOnPath[node] && !(optional && fixedSuccessor(node) == node)) {
        refuteCycle(node, log);
        return Outcome.FAILED;
      }
    }
    for (int first = 0; first < variables.length; first++) {
      if (lasts[first] != NONE && !pruneEnd(first, log)) {
        return Outcome.FAILED;
      }
    }
    return Outcome.NO_FIXPOINT;
  }

  private void followPath(int first) {
    loads[first] = 0;
    int node = first;
    do {
      isOnPath[node] = true;
      loads[first] += demands[node];
      lasts[first] = node;
      node = fixedSuccessor(node);
    } while (node != NONE && !isDepot(node));
    returns[first] = node;
  }

  private void refuteCycle(int member, @Nullable EventLog log) {
    if (log != null) {
      Reason reason = log.newReason();
      int node = member;
      do {
        reason.value(variables[node]);
        node = fixedSuccessor(node);
      } while (node != member);
      reason.keep();
    }
  }

  /** Removes the edges by which a path cannot go on. */
  private boolean pruneEnd(int first, @Nullable EventLog log) {
    IntVariable end = variables[lasts[first]];
    for (long next = end.min(); next <= end.max(); next = end.next(next)) {
      int head = (int) next - 1;
      if (mayJoin(first, head)) {
        continue;
      }
      if (log != null) {
        Reason reason = log.newReason();
        addEdges(first, reason);
        if (!isDepot(head) && head != first) {
          addEdges(head, reason);
        }
        if (!isDepot(head) && returns[head] != NONE) {
          reason.value(variables[lasts[head]]);
        }
        reason.keep();
      }
      if (!end.remove(next)) {
        return false;
      }
    }
    return true;
  }

  private boolean mayJoin(int first, int head) {
    if (!isDepot(head) && (head == first || lasts[head] == NONE)) {
      return head != first || (optional && lasts[first] == first);
    }
    int leaving = isDepot(first) ? first : NONE;
    int returning = isDepot(head) ? head : returns[head];
    int vehicle = Math.max(leaving, returning);
    long load = loads[first] + (isDepot(head) ? 0 : loads[head]);
    return (leaving == NONE || returning == NONE || leaving == returning)
        && load <= (vehicle == NONE ? greatestCapacity : capacities[vehicle]);
  }

  private void addEdges(int first, Reason reason) {
    for (int node = first; node != lasts[first]; node = fixedSuccessor(node)) {
      reason.value(variables[node]);
    }
  }

  @Override
  public boolean restate(FlatModel model) {
    model.relax(rows -> model.addGenerator(new CapacityCuts(rows, variables, demands, capacities)));
    return false;
  }
}
