package dev.trestle.real.cuts;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The odd-cycle inequalities of a {@link ProductGraph}, of which the triangle inequalities are the
 * shortest (Barahona and Mahjoub, 1986; Padberg, 1989). The ends of an edge differ by {@code x + y
 * - 2 x y}, and an even number of the edges of a cycle have ends that differ. So a guess that an
 * odd number do is wrong at least once.
 *
 * <p>The guess that is least wrong is a shortest path in a graph with each node twice, once for
 * each parity. A further node is the constant 0, and is joined to all others.
 */
final class OddCycleCuts implements Separator {
  private static final double LEAST_VIOLATION = 0.01;

  /** Each edge counts as this much longer, so that short cycles win ties. */
  private static final double EDGE_LENGTH = 1e-4;

  /** One search gives at most so many cuts. */
  private static final int CUTS_PER_SOURCE = 8;

  private record Reached(int state, double distance) {}

  /** By node, its column. The constant is the node after the last. */
  private final int[] columns;

  private final int[][] neighbours;

  /** Null for an edge to the constant. */
  private final ProductGraph.@Nullable Edge[][] edges;

  // A state is twice a node plus a parity. Each has the state and the edge that it was reached by.
  private final double[] distances;
  private final int[] previous;
  private final int[] arrivals;

  private int nextSource;

  OddCycleCuts(ProductGraph graph) {
    columns = graph.edges.keySet().stream().mapToInt(Integer::intValue).toArray();
    int constant = columns.length;
    neighbours = new int[constant + 1][];
    edges = new ProductGraph.Edge[constant + 1][];
    for (int node = 0; node < constant; node++) {
      List<ProductGraph.Edge> own = requireNonNull(graph.edges.get(columns[node]));
      edges[node] = own.toArray(new ProductGraph.Edge[own.size() + 1]);
      neighbours[node] = new int[own.size() + 1];
      neighbours[node][own.size()] = constant;
      for (int k = 0; k < own.size(); k++) {
        neighbours[node][k] = Arrays.binarySearch(columns, own.get(k).across(columns[node]));
      }
    }
    neighbours[constant] = IntStream.range(0, constant).toArray();
    edges[constant] = new ProductGraph.Edge[constant];
    distances = new double[2 * neighbours.length];
    previous = new int[distances.length];
    arrivals = new int[distances.length];
  }

  @Override
  public String name() {
    return "odd-cycle cuts";
  }

  @Override
  public void separate(CutRound round) {
    double[] point = round.point.value;
    double[][] differences = new double[neighbours.length][];
    for (int node = 0; node < neighbours.length; node++) {
      differences[node] = new double[neighbours[node].length];
      for (int k = 0; k < neighbours[node].length; k++) {
        ProductGraph.Edge edge = edges[node][k];
        differences[node][k] =
            value(node, point)
                + value(neighbours[node][k], point)
                - (edge == null ? 0 : 2 * edge.product(point));
      }
    }
    Set<Set<Integer>> seen = new HashSet<>();
    for (int count = 0; count < columns.length && round.hasBudget(); count++) {
      search(nextSource, differences, round, seen);
      nextSource = (nextSource + 1) % columns.length;
    }
  }

  private double value(int node, double[] point) {
    return node < columns.length ? point[columns[node]] : 0;
  }

  /** Dijkstra's algorithm. A node that it reaches with both parities closes an odd cycle. */
  private void search(int source, double[][] differences, CutRound round, Set<Set<Integer>> seen) {
    Arrays.fill(distances, 1);
    round.point.work += distances.length / 8;
    distances[2 * source] = 0;
    previous[2 * source] = -1;
    Queue<Reached> queue = new PriorityQueue<>(Comparator.comparingDouble(Reached::distance));
    queue.add(new Reached(2 * source, 0));
    for (int cuts = 0; !queue.isEmpty() && cuts < CUTS_PER_SOURCE; ) {
      Reached at = queue.remove();
      int node = at.state / 2;
      if (at.distance > distances[at.state]) {
        continue;
      }
      if (distances[at.state ^ 1] <= at.distance) {
        // Whatever lies beyond would close the same cycle again.
        cuts += offerCycle(node, round, seen) ? 1 : 0;
        continue;
      }
      round.point.work += 10 + neighbours[node].length;
      for (int k = 0; k < 2 * neighbours[node].length; k++) {
        double error = k % 2 == 0 ? differences[node][k / 2] : 1 - differences[node][k / 2];
        double distance = at.distance + EDGE_LENGTH + Math.max(0, error);
        int next = 2 * neighbours[node][k / 2] + ((at.state ^ k) & 1);
        if (distance < distances[next]) {
          distances[next] = distance;
          previous[next] = at.state;
          arrivals[next] = k / 2;
          queue.add(new Reached(next, distance));
          round.point.work += 8;
        }
      }
    }
  }

  /** The two paths to a node make the cycle, from the state at which they part. */
  private boolean offerCycle(int node, CutRound round, Set<Set<Integer>> seen) {
    Set<Integer> states = new TreeSet<>();
    for (int end = 2 * node; end < 2 * node + 2; end++) {
      for (int state = end; previous[state] >= 0; state = previous[state]) {
        if (!states.add(state)) {
          states.remove(state);
        }
      }
    }
    round.point.work += 10L * states.size();
    double length = 0;
    for (int state : states) {
      length += distances[state] - distances[previous[state]] - EDGE_LENGTH;
    }
    if (length > 1 - LEAST_VIOLATION || !seen.add(states)) {
      return false;
    }
    ProductGraph.WholeSum lack = new ProductGraph.WholeSum();
    lack.constant = 1;
    states.forEach(state -> subtractError(state, lack));
    lack.offerTo(round);
    return true;
  }

  /** Subtracts what is 1 if the guess for the edge into a state is wrong, and otherwise 0. */
  private void subtractError(int state, ProductGraph.WholeSum sum) {
    int from = previous[state];
    boolean guessesDifference = ((state ^ from) & 1) == 1;
    double weight = guessesDifference ? 1 : -1;
    sum.constant -= guessesDifference ? 1 : 0;
    for (int node : new int[] {state / 2, from / 2}) {
      if (node < columns.length) {
        sum.add(columns[node], weight);
      }
    }
    ProductGraph.Edge edge = edges[from / 2][arrivals[state]];
    if (edge != null) {
      edge.addProduct(-2 * weight, sum);
    }
  }
}
