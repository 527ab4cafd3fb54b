package dev.trestle.fd.global;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.CutGenerator;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.Inequality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Some edge of a circuit leaves every set of nodes (Dantzig, Fulkerson and Johnson, 1954). The sets
 * that are tried are those that arise as nodes are joined along the heaviest edges of a point.
 */
final class SubtourCuts implements CutGenerator {
  private static final double LEAST_VIOLATION = 0.01;

  private record Edge(int from, int to, int literal) {}

  private final FlatModel model;
  private final int size;
  private final List<Edge> edges = new ArrayList<>();

  SubtourCuts(FlatModel model, IntVariable[] successors) {
    this.model = model;
    size = successors.length;
    for (int from = 0; from < size; from++) {
      IntVariable successor = successors[from];
      for (long to = successor.min(); to <= successor.max(); to = successor.next(to)) {
        edges.add(new Edge(from, (int) to - 1, model.equal(successor, to)));
        model.literals().pin(model.equal(successor, to));
      }
    }
  }

  @Override
  public void separate(IntToDoubleFunction point, Consumer<Inequality> cuts) {
    List<Edge> used = new ArrayList<>(edges);
    used.removeIf(edge -> point.applyAsDouble(edge.literal) < LEAST_VIOLATION / size);
    used.sort(Comparator.comparingDouble(edge -> -point.applyAsDouble(edge.literal)));
    int[] group = IntStream.range(0, size).toArray();
    int groups = size;
    for (Edge joining : used) {
      int kept = group[joining.from];
      int absorbed = group[joining.to];
      if (kept == absorbed || --groups == 1) {
        continue;
      }
      Arrays.setAll(group, node -> group[node] == absorbed ? kept : group[node]);
      Predicate<Edge> leaves = edge -> group[edge.from] == kept && group[edge.to] != kept;
      if (used.stream().filter(leaves).mapToDouble(edge -> point.applyAsDouble(edge.literal)).sum()
          < 1 - LEAST_VIOLATION) {
        Terms outflow = model.terms().plus(-1);
        edges.stream().filter(leaves).forEach(edge -> outflow.plusLiteral(1, edge.literal));
        cuts.accept(outflow.atLeastZero());
      }
    }
  }
}
