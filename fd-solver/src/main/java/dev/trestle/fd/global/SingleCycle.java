package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.Arrays;
import java.util.List;

/**
 * Successors, counted from 1 and all different, form one cycle. No path of fixed edges may close
 * early (Caseau and Laburthe, 1997), and the graph must stay strongly connected.
 */
public final class SingleCycle extends ListPropagator {
  private final Digraph graph = new Digraph();
  private final boolean[] hasPredecessor;

  public SingleCycle(List<IntVariable> successors) {
    super(Priority.COSTLY, Event.DOMAIN, successors, List.of());
    hasPredecessor = new boolean[successors.size()];
  }

  @Override
  protected Outcome propagate() {
    graph.clear();
    Arrays.fill(hasPredecessor, false);
    for (IntVariable successor : variables) {
      graph.addNode();
      for (long next = successor.min(); next <= successor.max(); next = successor.next(next)) {
        graph.addEdge((int) next - 1);
      }
      hasPredecessor[(int) successor.min() - 1] |= successor.isFixed();
    }
    if (graph.findComponents() > 1) {
      return Outcome.FAILED;
    }
    for (int start = 0; start < variables.length; start++) {
      int end = start;
      int length = hasPredecessor[start] ? variables.length : 1;
      for (; length < variables.length && variables[end].isFixed(); length++) {
        end = (int) variables[end].min() - 1;
      }
      if (length < variables.length && !variables[end].remove(start + 1L)) {
        return Outcome.FAILED;
      }
    }
    return Outcome.NO_FIXPOINT;
  }
}
