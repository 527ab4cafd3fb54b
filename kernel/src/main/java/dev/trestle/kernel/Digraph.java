package dev.trestle.kernel;

import java.util.Arrays;
import java.util.BitSet;

/** A directed graph in arrays that are reused from run to run, and its strong components. */
public final class Digraph {
  private int[] firstEdge = new int[8];
  private int[] targets = new int[8];
  private int nodes;
  private int edges;

  // The state of Tarjan's algorithm, with its recursion unrolled.
  private int[] component = {};
  private int[] order = {};
  private int[] lowest = {};
  private int[] cursor = {};
  private int[] open = {};
  private int[] path = {};

  public void clear() {
    nodes = 0;
    edges = 0;
  }

  /** Adds the next node. The edges that are added next leave from it. */
  public void addNode() {
    if (nodes + 2 > firstEdge.length) {
      firstEdge = Arrays.copyOf(firstEdge, 2 * firstEdge.length);
    }
    firstEdge[nodes++] = edges;
    firstEdge[nodes] = edges;
  }

  public void addEdge(int target) {
    if (edges == targets.length) {
      targets = Arrays.copyOf(targets, 2 * edges);
    }
    targets[edges++] = target;
    firstEdge[nodes] = edges;
  }

  /** The edges of a node are those from its first up to the first of the next node. */
  public int firstEdge(int node) {
    return firstEdge[node];
  }

  public int target(int edge) {
    return targets[edge];
  }

  public int componentOf(int node) {
    return component[node];
  }

  /** The nodes that paths from a node lead to, and the node itself. */
  public BitSet reachableFrom(int start) {
    BitSet reached = new BitSet(nodes);
    IntList waiting = new IntList();
    reached.set(start);
    waiting.add(start);
    while (!waiting.isEmpty()) {
      int node = waiting.removeLast();
      for (int edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        if (!reached.get(targets[edge])) {
          reached.set(targets[edge]);
          waiting.add(targets[edge]);
        }
      }
    }
    return reached;
  }

  /**
   * Finds the strongly connected components (Tarjan, 1972), and returns how many there are. No edge
   * leaves the first.
   */
  public int findComponents() {
    if (component.length < nodes) {
      component = new int[2 * nodes];
      order = new int[2 * nodes];
      lowest = new int[2 * nodes];
      cursor = new int[2 * nodes];
      open = new int[2 * nodes];
      path = new int[2 * nodes];
    }
    Arrays.fill(order, 0, nodes, 0);
    Arrays.fill(component, 0, nodes, -1);
    int visited = 0;
    int components = 0;
    int opened = 0;
    for (int root = 0; root < nodes; root++) {
      path[0] = root;
      for (int depth = order[root] == 0 ? 0 : -1; depth >= 0; ) {
        int node = path[depth];
        if (order[node] == 0) {
          order[node] = ++visited;
          lowest[node] = visited;
          cursor[node] = firstEdge[node];
          open[opened++] = node;
        }
        if (cursor[node] < firstEdge[node + 1]) {
          int next = targets[cursor[node]];
          // The edge is taken up again after the descent, to learn how low it reached.
          if (order[next] == 0) {
            path[++depth] = next;
            continue;
          }
          lowest[node] = component[next] < 0 ? Math.min(lowest[node], lowest[next]) : lowest[node];
          cursor[node]++;
        } else {
          depth--;
          while (lowest[node] == order[node] && component[node] < 0) {
            component[open[--opened]] = components;
          }
          components += component[node] >= 0 ? 1 : 0;
        }
      }
    }
    return components;
  }
}
