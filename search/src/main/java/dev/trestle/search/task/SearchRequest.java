package dev.trestle.search.task;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.FreeSearch;
import dev.trestle.fd.search.Labeling;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.lcg.Guidance;
import dev.trestle.search.problem.Reduction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a model has said about its search, in terms that any mediator with its unknowns can follow.
 *
 * @param unknowns in the order of their indices
 * @param isFree whether the phases are only advice
 * @param learnsUnderneath whether a prescribed search may learn, which changes the nodes it visits
 * @param start values to try first
 * @param restarts the conflicts that each run of a prescribed search may have, counted from 1
 */
public record SearchRequest(
    List<Unknown> unknowns,
    List<String> names,
    List<Phase> phases,
    boolean isFree,
    boolean learnsUnderneath,
    Map<Unknown, Long> start,
    @Nullable LongUnaryOperator restarts) {
  /** Some integers, and how to branch on them. */
  public record Phase(List<Unknown> integers, LabelingStrategy strategy) {}

  public List<Unknown> integers() {
    return unknowns.stream().filter(unknown -> unknown.sort() == Sort.INT).toList();
  }

  /**
   * The same request over the variables of a reduced problem.
   *
   * @param offsets what must be added to its image to give each unknown
   */
  public SearchRequest over(Reduction reduction, long[] offsets) {
    List<Unknown> variables = reduction.problem().variables().unknowns();
    int[] images = reduction.images();
    Map<Unknown, Long> values = new LinkedHashMap<>();
    start.forEach(
        (integer, value) -> {
          if (images[integer.index()] >= 0) {
            values.put(variables.get(images[integer.index()]), value - offsets[integer.index()]);
          }
        });
    List<String> named = new ArrayList<>(Collections.nCopies(variables.size(), "an integer"));
    for (int j = Math.min(names.size(), images.length) - 1; j >= 0; j--) {
      if (images[j] >= 0) {
        named.set(images[j], names.get(j));
      }
    }
    return new SearchRequest(
        variables, named, phasesIn(reduction), isFree, learnsUnderneath, values, restarts);
  }

  /** The request for a subproblem, in which the phases are only advice. */
  public SearchRequest within(Reduction reduction) {
    List<Unknown> variables = reduction.problem().variables().unknowns();
    return new SearchRequest(variables, List.of(), phasesIn(reduction), true, true, Map.of(), null);
  }

  private List<Phase> phasesIn(Reduction reduction) {
    List<Unknown> variables = reduction.problem().variables().unknowns();
    return phases.stream()
        .map(
            phase ->
                new Phase(
                    phase.integers.stream()
                        .mapToInt(integer -> reduction.images()[integer.index()])
                        .filter(image -> image >= 0)
                        .mapToObj(variables::get)
                        .toList(),
                    phase.strategy))
        .toList();
  }

  /** The phases that the search must keep to. */
  public List<Phase> prescribed() {
    return isFree ? List.of() : phases;
  }

  /** Whether the user has prescribed an order that the search must keep to. */
  public boolean isStrict() {
    return prescribed().stream().anyMatch(phase -> !phase.strategy.equals(LabelingStrategy.AUTO));
  }

  /** Whether a search for one solution or the best may learn. */
  public boolean learns() {
    return !isStrict() || learnsUnderneath;
  }

  public static List<IntVariable> variables(Mediator mediator, List<Unknown> integers) {
    return integers.stream().map(mediator::integer).toList();
  }

  /** Those that are bounded and not fixed. */
  public static List<IntVariable> open(Mediator mediator, List<Unknown> integers) {
    return integers.stream()
        .map(mediator::integer)
        .filter(x -> !x.isFixed() && x.span().isFinite())
        .toList();
  }

  /** For a search that learns, on the small variables of a mediator. */
  public Guidance guidance(Mediator mediator) {
    Function<List<Unknown>, List<IntVariable>> small =
        integers ->
            integers.stream()
                .map(mediator::integer)
                .filter(x -> x.isSmall() && !x.isFixed())
                .toList();
    Map<IntVariable, Long> values = new LinkedHashMap<>();
    start.forEach((integer, value) -> values.put(mediator.integer(integer), value));
    return new Guidance(
        small.apply(integers()),
        phases.stream()
            .filter(phase -> !phase.strategy.equals(LabelingStrategy.AUTO))
            .map(phase -> new Guidance.Phase(small.apply(phase.integers), phase.strategy))
            .toList(),
        isStrict(),
        values,
        restarts);
  }

  /** Branches on the bounded variables as it prescribes. */
  public Brancher prescription(Mediator mediator) {
    return Brancher.inTurn(
        prescribed().stream()
            .map(phase -> phase.strategy.on(mediator.fd(), open(mediator, phase.integers)))
            .toList());
  }

  /** Branches as it asks, and then on the rest of some variables. */
  public Brancher brancher(Mediator mediator, List<IntVariable> variables) {
    if (!isFree || !variables.stream().allMatch(IntVariable::isSmall)) {
      Set<IntVariable> rest = new LinkedHashSet<>(variables);
      prescribed().forEach(phase -> variables(mediator, phase.integers).forEach(rest::remove));
      return prescription(mediator)
          .then(LabelingStrategy.AUTO.on(mediator.fd(), List.copyOf(rest)));
    }
    return new FreeSearch(
        mediator.fd(),
        variables,
        phases.stream()
            .map(
                phase ->
                    new Labeling(mediator.fd(), open(mediator, phase.integers), phase.strategy))
            .toList());
  }
}
