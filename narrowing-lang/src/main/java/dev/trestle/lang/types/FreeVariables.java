package dev.trestle.lang.types;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the free variables of an expression. A call of a local function has those of the function,
 * which for recursive functions are a least fixpoint (Johnsson's lambda lifting, 1985).
 */
final class FreeVariables {
  private final Map<Core.LocalFunction, Set<Core.Local>> known = new HashMap<>();
  private final Set<Core.LocalFunction> visited = new HashSet<>();
  private boolean grown;
  private boolean revisited;

  private FreeVariables() {}

  static Set<Core.Local> of(Core core) {
    FreeVariables search = new FreeVariables();
    Set<Core.Local> found = new LinkedHashSet<>();
    do {
      search.grown = false;
      search.visited.clear();
      search.collect(core, found);
    } while (search.grown && search.revisited);
    return found;
  }

  private void collect(@Nullable Core core, Set<Core.Local> found) {
    List<Core> parts = new ArrayList<>();
    if (core instanceof Core.Local local) {
      found.add(local);
    } else if (core instanceof Core.Global global) {
      parts.addAll(global.arguments());
    } else if (core instanceof Core.Application application) {
      parts.add(application.function());
      parts.addAll(application.arguments());
    } else if (core instanceof Core.Listing listing) {
      parts.addAll(listing.elements());
      parts.add(listing.tail());
    } else if (core instanceof Core.Coerced coerced) {
      parts.add(coerced.value());
    } else if (core instanceof Core.If choice) {
      collect(choice.condition(), found);
      collect(choice.then(), found);
      collect(choice.otherwise(), found);
    } else if (core instanceof Core.LocalCall call) {
      found.addAll(captured(call.function()));
      parts.addAll(call.arguments());
    }
    for (Core part : parts) {
      collect(part, found);
    }
  }

  private Set<Core.Local> captured(Core.LocalFunction function) {
    Set<Core.Local> captured = known.computeIfAbsent(function, unused -> new LinkedHashSet<>());
    if (!visited.add(function)) {
      revisited = true;
      return captured;
    }
    for (Core.Rule rule : function.rules) {
      Set<Core.Local> used = new LinkedHashSet<>();
      Set<Core.Local> bound = new HashSet<>(rule.fresh());
      rule.patterns().forEach(pattern -> collect(pattern, bound));
      for (Core.Binding binding : rule.bindings()) {
        collect(binding.pattern(), bound);
        collect(binding.value(), used);
      }
      rule.conditions().forEach(condition -> collect(condition, used));
      collect(rule.result(), used);
      used.removeAll(bound);
      grown |= captured.addAll(used);
    }
    return captured;
  }
}
