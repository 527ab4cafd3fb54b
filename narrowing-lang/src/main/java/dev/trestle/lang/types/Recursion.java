package dev.trestle.lang.types;

import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Orders functions so that each comes after those it needs, with mutual recursion grouped. */
final class Recursion {
  private final List<List<FunctionDefinition>> groups = new ArrayList<>();
  private final Map<FunctionDefinition, Integer> numbers = new HashMap<>();
  private final List<FunctionDefinition> stack = new ArrayList<>();

  private Recursion() {}

  /** Tarjan's components. A function with a signature is never needed first. */
  static List<List<FunctionDefinition>> groups(List<FunctionDefinition> definitions) {
    Recursion recursion = new Recursion();
    definitions.forEach(recursion::visit);
    return recursion.groups;
  }

  /** Returns the lowest position on the stack that the function reaches. */
  private int visit(FunctionDefinition definition) {
    Integer known = numbers.putIfAbsent(definition, stack.size());
    if (known != null) {
      return known;
    }
    int position = stack.size();
    int lowest = position;
    stack.add(definition);
    for (FunctionDefinition needed : needs(definition)) {
      lowest = Math.min(lowest, visit(needed));
    }
    if (lowest == position) {
      List<FunctionDefinition> group = stack.subList(position, stack.size());
      group.forEach(member -> numbers.put(member, Integer.MAX_VALUE));
      groups.add(List.copyOf(group));
      group.clear();
    }
    return lowest;
  }

  private static List<FunctionDefinition> needs(FunctionDefinition definition) {
    List<Syntax> work = new ArrayList<>();
    definition.syntax.forEach(rule -> addParts(rule, work));
    List<FunctionDefinition> needs = new ArrayList<>();
    for (int i = 0; i < work.size(); i++) {
      if (work.get(i) instanceof Syntax.Name name
          && definition.scope.findWithoutLoading(name) instanceof FunctionDefinition needed
          && needed.signature == null) {
        needs.add(needed);
      }
      work.addAll(work.get(i).parts());
      if (work.get(i) instanceof Syntax.Match match) {
        match.alternatives().forEach(rule -> addParts(rule, work));
      }
    }
    return needs;
  }

  private static void addParts(Declaration.Rule rule, List<Syntax> parts) {
    parts.addAll(rule.patterns());
    parts.addAll(rule.conditions());
    parts.add(rule.result());
    for (Declaration declaration : rule.bindings()) {
      if (declaration instanceof Declaration.Binding binding) {
        parts.addAll(List.of(binding.pattern(), binding.value()));
      }
    }
  }
}
