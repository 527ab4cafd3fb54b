package dev.trestle.lang.types;

import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Syntax;
import dev.trestle.lang.syntax.TypeSyntax;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A local function as it was written. Its rules are checked anew for each use from outside them,
 * which makes it polymorphic.
 */
final class LocalDefinition {
  final List<Declaration.Rule> rules = new ArrayList<>();
  final Environment environment;
  @Nullable TypeSyntax signature;

  /** The latest copy that was checked, and its type. */
  Core.@Nullable LocalFunction copy;

  Type type = Type.fresh();
  boolean isBeingChecked;

  private LocalDefinition(Environment environment) {
    this.environment = environment;
  }

  /** Adds a rule's local functions to its environment, and returns its other bindings. */
  static List<Declaration.Binding> declare(
      Declaration.Rule rule, Environment environment, Scope scope) {
    if (rule.bindings().isEmpty()) {
      return List.of();
    }
    Set<String> names = functionNames(rule, scope);
    List<Declaration.Binding> others = new ArrayList<>();
    for (Declaration.Binding binding : bindings(rule)) {
      if (binding.pattern().head() instanceof Syntax.Name name && names.contains(name.name())) {
        environment
            .functions
            .computeIfAbsent(name.name(), unused -> new LocalDefinition(environment))
            .add(
                new Declaration.Rule(
                    name, binding.pattern().operands(), binding.value(), List.of(), List.of()));
      } else {
        others.add(binding);
      }
    }
    for (Declaration declaration : rule.bindings()) {
      if (declaration instanceof Declaration.Signature signature) {
        Syntax.Name name = signature.names().get(0);
        LocalDefinition function = environment.functions.get(name.name());
        if (function == null) {
          throw new SourceError(name.place(), "`" + name.name() + "` has a signature but no rules");
        }
        function.signature = signature.type();
      }
    }
    return others;
  }

  private void add(Declaration.Rule rule) {
    if (!rules.isEmpty()) {
      Scope.requireArity(rule, rules.get(0).patterns().size());
    }
    rules.add(rule);
  }

  private static List<Declaration.Binding> bindings(Declaration.Rule rule) {
    return rule.bindings().stream()
        .filter(Declaration.Binding.class::isInstance)
        .map(Declaration.Binding.class::cast)
        .toList();
  }

  private static Set<String> functionNames(Declaration.Rule rule, Scope scope) {
    Set<String> names = new HashSet<>();
    for (Declaration.Binding binding : bindings(rule)) {
      if (binding.pattern().head() instanceof Syntax.Name name
          && !name.fromLibrary()
          && !isPattern(binding, name, rule, scope)) {
        names.add(name.name());
      }
    }
    return names;
  }

  /**
   * A function with too few arguments may be a pattern, or the head of a rule that hides that
   * function. It is a pattern if it binds a variable for the rest of the rule.
   */
  private static boolean isPattern(
      Declaration.Binding binding, Syntax.Name name, Declaration.Rule rule, Scope scope) {
    int count = binding.pattern().operands().size();
    Entity entity = scope.findWithoutLoading(name);
    if (count == 0 || entity == null || count > entity.arity()) {
      return false;
    }
    if (entity instanceof Constructor || count == entity.arity()) {
      return entity instanceof Constructor;
    }
    Set<String> bound = freeNames(binding.pattern(), scope);
    rule.patterns().forEach(pattern -> bound.removeAll(freeNames(pattern, scope)));
    List<Syntax> rest = new ArrayList<>(rule.conditions());
    rest.add(rule.result());
    bindings(rule).stream()
        .filter(
            other ->
                !(other.pattern().head() instanceof Syntax.Name head
                    && head.name().equals(name.name())))
        .forEach(other -> rest.add(other.value()));
    return Collections.disjoint(bound, freeNames(binding.value(), scope))
        && rest.stream().anyMatch(part -> !Collections.disjoint(bound, freeNames(part, scope)));
  }

  /** The variables that a rule uses outside its local functions, and does not bind. */
  static Set<String> freeNames(Declaration.Rule rule, Scope scope) {
    Set<String> functions = functionNames(rule, scope);
    List<Syntax> patterns = new ArrayList<>(rule.patterns());
    Set<String> names = freeNames(rule.result(), scope);
    rule.conditions().forEach(condition -> names.addAll(freeNames(condition, scope)));
    for (Declaration.Binding binding : bindings(rule)) {
      if (!(binding.pattern().head() instanceof Syntax.Name name
          && functions.contains(name.name()))) {
        patterns.add(binding.pattern());
        names.addAll(freeNames(binding.value(), scope));
      }
    }
    patterns.forEach(pattern -> names.removeAll(freeNames(pattern, scope)));
    return names;
  }

  private static Set<String> freeNames(Syntax root, Scope scope) {
    Set<String> names = new HashSet<>();
    for (Deque<Syntax> work = new ArrayDeque<>(List.of(root)); !work.isEmpty(); ) {
      Syntax syntax = work.pop();
      work.addAll(syntax.parts());
      if (syntax instanceof Syntax.Var variable && !variable.name().equals("_")) {
        names.add(variable.name());
      } else if (syntax instanceof Syntax.Match match) {
        match.alternatives().forEach(alternative -> names.addAll(freeNames(alternative, scope)));
      }
    }
    return names;
  }
}
