package dev.trestle.formats.flatzinc;

import dev.trestle.Constraint;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** The predicates that are understood, by name and number of arguments. */
final class Predicates {
  private static final Predicates ALL = new Predicates();

  private final Map<String, Map<Integer, Function<Arguments, Constraint>>> table = new HashMap<>();

  private Predicates() {
    IntegerPredicates.addTo(this);
    FloatPredicates.addTo(this);
    GlobalPredicates.addTo(this);
  }

  /** Its reified and half-reified forms come with it. */
  void add(String name, int arity, Function<Arguments, Constraint> meaning) {
    table.computeIfAbsent(name, unused -> new TreeMap<>()).put(arity, meaning);
  }

  /** Throws an {@link IllegalArgumentException} that says what is wrong with the call. */
  static Constraint call(String name, Arguments arguments) {
    boolean reified = name.endsWith("_reif");
    int extra = reified || name.endsWith("_imp") ? 1 : 0;
    Map<Integer, Function<Arguments, Constraint>> forms =
        ALL.table.get(extra == 0 ? name : name.substring(0, name.lastIndexOf('_')));
    if (forms == null) {
      throw new IllegalArgumentException(
          name.contains("set_") ? FlatZincReader.NO_SETS : "there is no such predicate");
    }
    int arity = arguments.values().size() - extra;

    Function<Arguments, Constraint> meaning = forms.get(arity);
    if (meaning == null) {
      throw new IllegalArgumentException(
          "it takes "
              + (Collections.max(forms.keySet()) + extra)
              + " arguments, and not "
              + (arity + extra));
    }
    Constraint constraint = meaning.apply(arguments);
    return extra == 0
        ? constraint
        : reified
            ? constraint.iff(arguments.truth(arity))
            : arguments.truth(arity).implies(constraint);
  }
}
