package dev.trestle.formats.flatzinc;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Recognises what MiniZinc makes of {@code set_search}: a sequence of {@code bool_search}es, each
 * over Booleans that it introduced and that no constraint defines. The library cannot mark it, as
 * every signature that reaches {@code set_search} clashes with that of some version of MiniZinc.
 */
final class SetSearch {
  private final Set<Value> members = Collections.newSetFromMap(new IdentityHashMap<>());

  void declare(Value variable, List<Value.Call> annotations) {
    if (variable instanceof Value.Whole whole
        && whole.isBoolean()
        && has(annotations, "var_is_introduced")
        && !has(annotations, "is_defined_var")) {
      members.add(variable);
    }
  }

  private static boolean has(List<Value.Call> annotations, String name) {
    return annotations.stream().anyMatch(annotation -> annotation.name().equals(name));
  }

  /** Whether an annotation is such a search, or a sequence with one in it. */
  boolean isIn(Value annotation) {
    List<Value> parts = firstArgument(annotation, "seq_search");
    List<Value> searched =
        parts.stream()
            .flatMap(part -> firstArgument(part, "bool_search").stream())
            .filter(value -> !(value instanceof Value.Whole whole && whole.known() != null))
            .toList();
    return (!searched.isEmpty()
            && members.containsAll(searched)
            && parts.stream().allMatch(part -> isCall(part, "bool_search")))
        || parts.stream().anyMatch(this::isIn);
  }

  private static boolean isCall(Value value, String name) {
    return value instanceof Value.Call call && call.name().equals(name);
  }

  /** Nothing unless it is a call of that name on an array. */
  private static List<Value> firstArgument(Value value, String name) {
    return isCall(value, name)
            && ((Value.Call) value).arguments().stream().findFirst().orElse(null)
                instanceof Value.Array array
        ? array.elements()
        : List.of();
  }
}
