package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Digraph;
import dev.trestle.kernel.Outcome;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Successors, counted from 1 and all different, form one cycle. No path of fixed edges may close
 * early (Caseau and Laburthe, 1997), and the graph must stay strongly connected. The reasons are
 * those of Francis and Stuckey (2014).
 *
 * <p>In a partial cycle, a node that is its own successor is left out. All the rules then rest on
 * one node that is known not to be.
 */
public final class SingleCycle extends EagerPropagator implements Restatable {
  private final Digraph graph = new Digraph();
  private final boolean[] hasPredecessor;
  private final boolean partial;

  public SingleCycle(FdStore store, List<IntVariable> successors, boolean partial) {
    super(store, Event.DOMAIN, successors, List.of());
    this.partial = partial;
    hasPredecessor = new boolean[successors.size()];
  }

  @Override
  Outcome prune(@Nullable EventLog log) {
    graph.clear();
    Arrays.fill(hasPredecessor, false);
    int visited = -1;
    for (int node = 0; node < variables.length; node++) {
      IntVariable successor = variables[node];
      graph.addNode();
      for (long next = successor.min(); next <= successor.max(); next = successor.next(next)) {
        graph.addEdge((int) next - 1);
      }
      hasPredecessor[(int) successor.min() - 1] |= successor.isFixed();
      visited = isVisited(node) ? node : visited;
    }
    if (visited < 0) {
      return Outcome.FIXPOINT;
    }
    if (graph.findComponents() > 1 && !(partial ? leaveOutUnreachable(visited, log) : fail(log))) {
      return Outcome.FAILED;
    }
    for (int start = 0; start < variables.length; start++) {
      if (!hasPredecessor[start] && !keepOpen(start, log)) {
        return Outcome.FAILED;
      }
    }
    return Outcome.NO_FIXPOINT;
  }

  private boolean isVisited(int node) {
    return !partial || !variables[node].contains(node + 1L);
  }

  private boolean fail(@Nullable EventLog log) {
    if (log != null) {
      BitSet closed = new BitSet();
      for (int node = 0; node < variables.length; node++) {
        closed.set(node, graph.componentOf(node) == 0);
      }
      noEdgeLeaves(closed, log).keep();
    }
    return false;
  }

  private Reason noEdgeLeaves(BitSet nodes, EventLog log) {
    Reason reason = log.newReason();
    for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
      reason.within(
          variables[node],
          nodes.nextSetBit(0) + 1L,
          nodes.length(),
          next -> nodes.get((int) next - 1));
    }
    return reason;
  }

  /**
   * The cycle cannot leave what a visited node reaches, nor come back from what does not reach it.
   */
  private boolean leaveOutUnreachable(int visited, @Nullable EventLog log) {
    BitSet reached = graph.reachableFrom(visited);
    BitSet unreached = (BitSet) reached.clone();
    unreached.flip(0, variables.length);
    BitSet deadEnds = (BitSet) reached.clone();
    reached.stream()
        .filter(node -> graph.componentOf(node) == graph.componentOf(visited))
        .forEach(deadEnds::clear);
    return leaveOut(unreached, reached, visited, log) && leaveOut(deadEnds, deadEnds, visited, log);
  }

  private boolean leaveOut(BitSet nodes, BitSet closed, int visited, @Nullable EventLog log) {
    boolean explained = false;
    for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
      if (log != null
          && !explained
          && !(variables[node].isFixed() && variables[node].min() == node + 1)) {
        explained = true;
        Reason reason = noEdgeLeaves(closed, log);
        reason.differs(variables[visited], visited + 1L);
        reason.keep();
      }
      if (!variables[node].fix(node + 1L)) {
        return false;
      }
    }
    return true;
  }

  /** The path of fixed edges from a node may not close while a visited node is off it. */
  private boolean keepOpen(int start, @Nullable EventLog log) {
    int end = start;
    int length = 1;
    for (; length < variables.length && variables[end].isFixed(); length++) {
      end = (int) variables[end].min() - 1;
    }
    if (length == variables.length
        || (partial && length == 1)
        || !variables[end].contains(start + 1L)) {
      return true;
    }
    return (!partial && log == null)
        ? variables[end].remove(start + 1L)
        : keepOpen(start, end, length, log);
  }

  private boolean keepOpen(int start, int end, int length, @Nullable EventLog log) {
    BitSet path = new BitSet();
    path.set(end);
    for (int k = 1, node = start; k < length; k++, node = (int) variables[node].min() - 1) {
      path.set(node);
    }
    int outside = path.nextClearBit(0);
    while (outside < variables.length && !isVisited(outside)) {
      outside = path.nextClearBit(outside + 1);
    }
    // An earlier step of this run may have closed the path, or made its start a loop.
    if (outside >= variables.length || path.cardinality() < length) {
      return true;
    }
    if (log != null) {
      Reason reason = log.newReason();
      path.stream().filter(node -> node != end).forEach(node -> reason.value(variables[node]));
      if (partial) {
        reason.differs(variables[outside], outside + 1L);
      }
      reason.keep();
    }
    return variables[end].remove(start + 1L);
  }

  @Override
  public boolean restate(FlatModel model) {
    if (!partial) {
      model.relax(rows -> model.addGenerator(new SubtourCuts(rows, variables)));
    }
    return false;
  }
}
