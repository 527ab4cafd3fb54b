package dev.trestle.lang.types;

import dev.trestle.lang.source.SourceError;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Sorts the bindings of a rule so that each needs only those before it. */
final class BindingOrder {
  private BindingOrder() {}

  /** Throws a {@link SourceError} at a cycle. The set of unbound variables is used up. */
  static List<Core.Binding> of(List<Core.Binding> bindings, Set<Core.Local> unbound) {
    List<Core.Binding> ordered = new ArrayList<>();
    Deque<Core.Binding> waiting = new ArrayDeque<>(bindings);
    for (int passedOver = 0; !waiting.isEmpty(); ) {
      Core.Binding binding = waiting.remove();
      Optional<Core.Local> needed =
          binding.value().freeVariables().stream().filter(unbound::contains).findFirst();
      if (needed.isEmpty()) {
        ordered.add(binding);
        unbound.removeAll(binding.pattern().freeVariables());
        passedOver = 0;
      } else if (passedOver++ > waiting.size()) {
        throw new SourceError(
            needed.get().place(),
            "`" + needed.get().name() + "` depends on itself",
            "Only a function can be recursive, not a variable.");
      } else {
        waiting.add(binding);
      }
    }
    return ordered;
  }
}
