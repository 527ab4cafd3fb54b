package dev.trestle.lang.types;

import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Orders functions so that each comes after those it needs, with mutual recursion grouped. */
final class Recursion {
  private final List<List<Definition>> groups = new ArrayList<>();
  private final Map<Definition, Integer> numbers = new HashMap<>();
  private final List<Definition> stack = new ArrayList<>();

  private Recursion() {}

  /** Tarjan's components. A function with a signature is never needed first. */
  static List<List<Definition>> groups(List<Definition> definitions) {
    Recursion recursion = new Recursion();
    definitions.forEach(recursion::visit);
    return recursion.groups;
  }

  /** Returns the lowest position on the stack that the function reaches. */
  private int visit(Definition definition) {
    Integer known = numbers.putIfAbsent(definition, stack.size());
    if (known != null) {
      return known;
    }
    int position = stack.size();
    int lowest = position;
    stack.add(definition);
    for (Definition needed : needs(definition)) {
      lowest = Math.min(lowest, visit(needed));
    }
    if (lowest == position) {
      List<Definition> group = stack.subList(position, stack.size());
      group.forEach(member -> numbers.put(member, Integer.MAX_VALUE));
      groups.add(List.copyOf(group));
      group.clear();
    }
    return lowest;
  }

  private static List<Definition> needs(Definition definition) {
    List<Syntax> work = new ArrayList<>();
    for (Declaration.Rule rule : definition.syntax) {
      work.addAll(rule.patterns());
      work.addAll(rule.conditions());
      work.add(rule.result());
      rule.bindings().forEach(binding -> work.addAll(List.of(binding.pattern(), binding.value())));
    }
    List<Definition> needs = new ArrayList<>();
    for (int i = 0; i < work.size(); i++) {
      if (work.get(i) instanceof Syntax.Name name
          && definition.scope.find(name) instanceof Definition needed
          && needed.signature == null) {
        needs.add(needed);
      }
      work.addAll(parts(work.get(i)));
    }
    return needs;
  }

  private static List<Syntax> parts(Syntax syntax) {
    List<Syntax> parts = new ArrayList<>();
    Syntax optional = null;
    if (syntax instanceof Syntax.Call call) {
      parts.addAll(call.arguments());
      optional = call.function();
    } else if (syntax instanceof Syntax.Listing listing) {
      parts.addAll(listing.elements());
      optional = listing.tail();
    } else if (syntax instanceof Syntax.Tuple tuple) {
      parts.addAll(tuple.elements());
    } else if (syntax instanceof Syntax.If choice) {
      parts.addAll(List.of(choice.condition(), choice.then()));
      optional = choice.otherwise();
    } else if (syntax instanceof Syntax.Lambda lambda) {
      parts.addAll(List.of(lambda.pattern(), lambda.body()));
    }
    if (optional != null) {
      parts.add(optional);
    }
    return parts;
  }
}
