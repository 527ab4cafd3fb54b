package dev.trestle.search.lcg;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.LabelingStrategy;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a search that learns.
 *
 * @param variables those that a solution is about, in the order in which to fix what is left over
 * @param phases strategies for some variables each, to be followed in turn
 * @param strict whether the phases are to be kept to, and are not just advice
 * @param start values to try first
 * @param restarts the conflicts that each run of a strict search may have, counted from 1
 */
public record Guidance(
    List<IntVariable> variables,
    List<Phase> phases,
    boolean strict,
    Map<IntVariable, Long> start,
    @Nullable LongUnaryOperator restarts) {
  /** Some variables, and how to branch on them. */
  public record Phase(List<IntVariable> variables, LabelingStrategy strategy) {}

  /** Leaves all to the solver. */
  public static Guidance free(List<IntVariable> variables) {
    return new Guidance(variables, List.of(), false, Map.of(), null);
  }

  /** The variables that the search must branch on. */
  public List<IntVariable> prescribed() {
    return strict ? branched() : List.of();
  }

  /** The variables of the phases. */
  List<IntVariable> branched() {
    return phases.stream().flatMap(phase -> phase.variables.stream()).distinct().toList();
  }
}
