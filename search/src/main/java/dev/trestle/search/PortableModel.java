package dev.trestle.search;

import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.problem.PortableProblem;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.task.SearchRequest;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A presolved problem with the user's advice, as it is sent to other processes. The way back to the
 * user's model stays behind, so their solutions are of the problem, and are checked on arrival.
 *
 * @param start the values to try first, by the indices of the variables
 */
record PortableModel(
    PortableProblem problem,
    List<PortableModel.Order> phases,
    boolean isFree,
    Map<Integer, Long> start,
    long seed)
    implements Blueprint {
  /** A phase of the search. */
  record Order(List<Integer> variables, LabelingStrategy strategy) implements Serializable {}

  /** Returns null if the problem or its search cannot leave this process. */
  static @Nullable PortableModel of(PresolvedModel presolved, long seed) {
    SearchRequest request = presolved.request();
    PortableProblem problem = request.isStrict() ? null : PortableProblem.of(presolved.problem());
    if (problem == null) {
      return null;
    }
    List<Order> phases =
        request.phases().stream()
            .map(
                phase ->
                    new Order(
                        phase.integers().stream().map(Unknown::index).toList(), phase.strategy()))
            .toList();
    Map<Integer, Long> start = new LinkedHashMap<>();
    request.start().forEach((integer, value) -> start.put(integer.index(), value));
    return new PortableModel(problem, phases, request.isFree(), start, seed);
  }

  @Override
  public Explorer.Factory open() {
    Problem copy = problem.build();
    List<Unknown> unknowns = copy.variables().unknowns();
    List<SearchRequest.Phase> advice =
        phases.stream()
            .map(
                order ->
                    new SearchRequest.Phase(
                        order.variables.stream().map(unknowns::get).toList(), order.strategy))
            .toList();
    Map<Unknown, Long> values = new LinkedHashMap<>();
    start.forEach((index, value) -> values.put(unknowns.get(index), value));
    SearchRequest request =
        new SearchRequest(unknowns, List.of(), advice, isFree, true, values, null);
    return ProblemExplorer.factory(new PresolvedModel(copy, request), seed);
  }
}
