package dev.trestle.real.search;

import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.LinearForm;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import java.util.ArrayList;
import java.util.List;

/**
 * The connected components of the real constraints. A fixed variable connects nothing. The
 * solutions of the store are the product of those of its components.
 */
public final class Components {
  private final DisjointSets sets;

  private Components(int size) {
    sets = new DisjointSets(size);
  }

  /** The pending constraints that have a bearing on a variable. */
  public static List<Nonlinear> pendingAround(RealVariable variable) {
    RealStore store = variable.store();
    List<Nonlinear> pending = store.pending();
    if (pending.isEmpty()) {
      return pending;
    }
    Components components = new Components(store.variables().size());
    for (RealVariable slack : store.variables()) {
      LinearForm<RealVariable> sum = slack.definition();
      if (sum != null && (slack.lower() != null || slack.upper() != null)) {
        components.join(sum.variables());
      }
    }
    store.disequalities().forEach(form -> components.join(form.variables()));
    pending.forEach(constraint -> components.join(variablesOf(constraint)));
    int root = components.root(variable);
    return pending.stream()
        .filter(
            constraint ->
                variablesOf(constraint).stream()
                    .anyMatch(other -> !other.isFixed() && components.root(other) == root))
        .toList();
  }

  private static List<RealVariable> variablesOf(Nonlinear constraint) {
    List<RealVariable> variables = new ArrayList<>(constraint.operands());
    variables.add(constraint.result());
    return variables;
  }

  private void join(List<RealVariable> variables) {
    int first = -1;
    for (RealVariable variable : variables) {
      if (!variable.isFixed()) {
        first = first < 0 ? variable.index() : first;
        sets.join(first, variable.index());
      }
    }
  }

  private int root(RealVariable variable) {
    return sets.find(variable.index());
  }
}
