package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.CutGenerator;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.Inequality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/**
 * Rounded capacity cuts (Laporte, Nobert and Desrochers, 1985): at least as many edges leave a set
 * of customers as it takes vehicles to carry its demand, and at least one.
 *
 * <p>Each vehicle that enters the set leaves it again, so the count is that of the largest vehicles
 * that suffice. An optional customer either adds no demand, or is counted and gets a discount: if
 * it is left out, the cut asks for fewer vehicles, by as many as its demand can have added. So the
 * cut holds for those that are visited, and asks for nothing if none of the counted ones is.
 *
 * <p>A set is grown from each customer, by adding the one that the point ties to it most strongly
 * (Augerat et al., 1998). The most violated set on that way gives a cut.
 */
final class CapacityCuts implements CutGenerator {
  private static final double LEAST_VIOLATION = 0.05;
  private static final double LEAST_FLOW = 1e-6;

  /** Growing one set takes time quadratic in the nodes. A round spends no more than this. */
  private static final long MAX_STEPS = 4_000_000;

  private record Edge(int from, int to, int literal) {}

  private record Neighbour(int node, double flow) {}

  private final FlatModel model;
  private final int size;
  private final int depots;
  private final List<Edge> edges = new ArrayList<>();

  /** By node: how far the point leaves it out. */
  private final double[] loops;

  private final int[] discounts;
  private final long[] demands;

  /** What the k largest vehicles carry together, by k. */
  private final long[] fleet;

  private int seed;

  CapacityCuts(FlatModel model, IntVariable[] successors, long[] demands, long[] capacities) {
    this.model = model;
    this.demands = demands;
    size = successors.length;
    depots = capacities.length;
    loops = new double[size];
    discounts = new int[size];
    long[] sorted = Arrays.stream(capacities).sorted().toArray();
    for (int from = depots; from < size; from++) {
      IntVariable successor = successors[from];
      long filled = sorted[0] == 0 ? depots + 1 : (demands[from] + sorted[0] - 1) / sorted[0];
      discounts[from] = (int) Math.max(1, Math.min(filled, depots + 1));
      for (long to = successor.min(); to <= successor.max(); to = successor.next(to)) {
        edges.add(new Edge(from, (int) to - 1, model.equal(successor, to)));
        model.literals().pin(model.equal(successor, to));
      }
    }
    fleet = new long[depots + 1];
    for (int k = 1; k <= depots; k++) {
      fleet[k] = fleet[k - 1] + sorted[depots - k];
    }
  }

  @Override
  public void separate(IntToDoubleFunction point, Consumer<Inequality> cuts) {
    List<List<Neighbour>> neighbours = new ArrayList<>();
    for (int node = 0; node < size; node++) {
      neighbours.add(new ArrayList<>());
    }
    double[] outflows = new double[size];
    for (Edge edge : edges) {
      double flow = point.applyAsDouble(edge.literal);
      if (edge.from == edge.to) {
        loops[edge.from] = flow;
      } else if (flow > LEAST_FLOW) {
        outflows[edge.from] += flow;
        neighbours.get(edge.from).add(new Neighbour(edge.to, flow));
        neighbours.get(edge.to).add(new Neighbour(edge.from, flow));
      }
    }
    Set<BitSet> found = new HashSet<>();
    int customers = size - depots;
    long seeds = Math.min(customers, 1 + MAX_STEPS / ((long) size * size));
    for (int k = 0; k < seeds; k++) {
      seed = (seed + 1) % customers;
      BitSet set = mostViolatedFrom(depots + seed, neighbours, outflows);
      if (!set.isEmpty() && found.add(set)) {
        cuts.accept(cut(set, depots + seed));
      }
    }
  }

  /** Empty if no set on the way is violated. */
  private BitSet mostViolatedFrom(int first, List<List<Neighbour>> neighbours, double[] outflows) {
    BitSet set = new BitSet();
    BitSet best = new BitSet();
    double greatest = LEAST_VIOLATION;
    double[] ties = new double[size];
    double outflow = 0;
    long demand = 0;
    double discount = 0;
    for (int node = first; node >= 0; node = mostTied(set, ties)) {
      set.set(node);
      outflow += outflows[node] - ties[node];
      if (isCounted(node, first)) {
        demand += demands[node];
        discount += discounts[node] * loops[node];
      }
      neighbours.get(node).forEach(neighbour -> ties[neighbour.node] += neighbour.flow);
      if (vehiclesFor(demand) - discount - outflow > greatest) {
        greatest = vehiclesFor(demand) - discount - outflow;
        best = (BitSet) set.clone();
      }
    }
    return best;
  }

  /** A set counts its first customer, and those that the point hardly leaves out. */
  private boolean isCounted(int node, int first) {
    return node == first || loops[node] < LEAST_VIOLATION;
  }

  private int mostTied(BitSet set, double[] ties) {
    int best = -1;
    for (int node = set.nextClearBit(depots); node < size; node = set.nextClearBit(node + 1)) {
      best = ties[node] > (best < 0 ? 0 : ties[best]) ? node : best;
    }
    return best;
  }

  /** One more than there are, if all together do not suffice. */
  private int vehiclesFor(long demand) {
    int count = 1;
    while (count <= depots && fleet[count] < demand) {
      count++;
    }
    return count;
  }

  /**
   * Each customer has one edge, so the edges that leave and those that stay add up to the size of
   * the set. The cut is written with those that are fewer.
   */
  private Inequality cut(BitSet set, int first) {
    int vehicles =
        vehiclesFor(set.stream().filter(k -> isCounted(k, first)).mapToLong(k -> demands[k]).sum());
    boolean countsInside = 2 * set.cardinality() < size;
    Terms sum = model.terms().plus(countsInside ? set.cardinality() - vehicles : -vehicles);
    for (Edge edge : edges) {
      if (set.get(edge.from) && set.get(edge.to) == countsInside) {
        sum.plusLiteral(countsInside ? -1 : 1, edge.literal);
      }
      if (edge.from == edge.to && set.get(edge.from) && isCounted(edge.from, first)) {
        sum.plusLiteral(discounts[edge.from], edge.literal);
      }
    }
    return sum.atLeastZero();
  }
}
