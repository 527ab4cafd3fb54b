package dev.trestle.mediator.parallel;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Engine;
import dev.trestle.real.search.Witness;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A solution, in a form that can leave the solvers that found it.
 *
 * @param values of the variables that the search was asked about
 * @param score null if it does not compete with others
 */
public record FoundSolution(List<Witness.Value> values, boolean proved, @Nullable Score score)
    implements Serializable {

  /** The present values of variables that are all fixed. */
  public static FoundSolution of(List<IntVariable> fixed, @Nullable Score score) {
    return new FoundSolution(
        fixed.stream().map(variable -> Witness.Value.exactly(variable.value())).toList(),
        true,
        score);
  }

  /** Fixes the same variables in other solvers, and propagates. Returns false on a conflict. */
  public boolean restore(List<IntVariable> variables, Engine engine) {
    for (int i = 0; i < values.size(); i++) {
      if (!variables.get(i).restrict(Span.point(Endpoint.of(values.get(i).low())))) {
        return false;
      }
    }
    return engine.propagate();
  }
}
