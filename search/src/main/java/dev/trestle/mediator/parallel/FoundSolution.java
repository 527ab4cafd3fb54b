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
 * @param isChecked whether every formula of the model has been evaluated there, exactly, and holds
 */
public record FoundSolution(
    List<Witness.Value> values, boolean proved, @Nullable Score score, boolean isChecked)
    implements Serializable {
  public FoundSolution(List<Witness.Value> values, boolean proved, @Nullable Score score) {
    this(values, proved, score, false);
  }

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
