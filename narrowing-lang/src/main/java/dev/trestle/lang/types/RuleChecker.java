package dev.trestle.lang.types;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.source.Suggestions;
import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Lexer;
import dev.trestle.lang.syntax.Syntax;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** Resolves the names of one rule and checks its types, from the expected type inward. */
final class RuleChecker {
  private final Scope scope;
  private final Equations equations;

  /** The types of the functions that are being inferred together with this rule's. */
  private final Map<Definition, Type> group;

  private final Map<String, Core.Local> locals = new HashMap<>();
  private final List<Core.Local> fresh = new ArrayList<>();

  RuleChecker(Scope scope, Equations equations, Map<Definition, Type> group) {
    this.scope = scope;
    this.equations = equations;
    this.group = group;
  }

  Core.Rule check(Declaration.Rule rule, Type type) {
    equations.nextCondition();
    Type rest = type;
    List<Core> patterns = new ArrayList<>();
    for (Syntax pattern : rule.patterns()) {
      Type function =
          asFunction(
              rest,
              pattern.place(),
              "`" + rule.name().name() + "` has more patterns than its type has arguments");
      patterns.add(pattern(pattern, function.argument(0), locals));
      rest = function.argument(1);
    }
    List<Core.Binding> bindings = bindings(rule.bindings());
    List<Core> conditions = new ArrayList<>();
    for (Syntax condition : rule.conditions()) {
      conditions.add(expression(condition, Type.BOOL));
      equations.nextCondition();
    }
    return new Core.Rule(patterns, fresh, bindings, conditions, expression(rule.result(), rest));
  }

  Set<String> variableNames() {
    return locals.keySet();
  }

  private List<Core.Binding> bindings(List<Declaration.Binding> written) {
    Map<String, Core.Local> bound = new HashMap<>();
    List<Type> types = written.stream().map(unused -> Type.fresh()).toList();
    List<Core> patterns = new ArrayList<>();
    for (Declaration.Binding binding : written) {
      if (binding.pattern() instanceof Syntax.Name
          || (binding.pattern() instanceof Syntax.Call call
              && call.function() instanceof Syntax.Name name
              && scope.find(name) == null)) {
        throw new SourceError(
            binding.pattern().place(),
            "`where` binds variables and patterns, not functions",
            "Variables start in upper case. Functions are defined at the top level.");
      }
      patterns.add(pattern(binding.pattern(), types.get(patterns.size()), bound));
    }
    for (Core.Local local : bound.values()) {
      if (local.uses > 1 || locals.putIfAbsent(local.name(), local) != null) {
        throw new SourceError(
            local.place(), "`" + local.name() + "` is already bound in this rule");
      }
    }
    List<Core.Binding> bindings = new ArrayList<>();
    for (int i = 0; i < written.size(); i++) {
      bindings.add(
          new Core.Binding(patterns.get(i), expression(written.get(i).value(), types.get(i))));
      equations.nextCondition();
    }
    return inOrder(bindings, new LinkedHashSet<>(bound.values()));
  }

  private static List<Core.Binding> inOrder(List<Core.Binding> bindings, Set<Core.Local> unbound) {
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
            "The bindings of a `where` cannot be recursive.");
      } else {
        waiting.add(binding);
      }
    }
    return ordered;
  }

  private static Type asFunction(Type type, Place place, String complaint) {
    if (type.resolve() instanceof Type.Var variable
        && variable.rigidName == null
        && !variable.numeric) {
      variable.link = Type.function(Type.fresh(), Type.fresh());
    }
    if (!type.is(DataType.FUNCTION)) {
      throw new SourceError(place, complaint, "Is a comma or an operator missing before this?");
    }
    return type;
  }

  private Core pattern(Syntax syntax, Type expected, Map<String, Core.Local> bound) {
    if (syntax instanceof Syntax.Var variable) {
      Core.Local local =
          variable.name().equals("_")
              ? new Core.Local(variable)
              : bound.computeIfAbsent(variable.name(), unused -> new Core.Local(variable));
      local.uses++;
      Equations.require(local.type, expected, syntax.place());
      return local;
    }
    Core core =
        syntax instanceof Syntax.If || syntax instanceof Syntax.Lambda
            ? null
            : structure(syntax, expected, (part, type) -> pattern(part, type, bound), true);
    if (core == null || core instanceof Core.Application) {
      throw new SourceError(syntax.place(), "this cannot be a pattern");
    }
    if (core instanceof Core.Global global
        && global.entity() instanceof Definition function
        && global.arguments().size() >= function.arity()) {
      throw new SourceError(
          syntax.place(),
          "a call of `" + function.name() + "` cannot be a pattern",
          "Patterns are made of variables, constructors, literals and partial applications.");
    }
    return core;
  }

  private Core expression(Syntax syntax, Type expected) {
    try {
      if (syntax instanceof Syntax.Var variable) {
        Core.Local local = local(variable);
        return coerced(local, local.type, expected, syntax.place());
      }
      if (syntax instanceof Syntax.If choice) {
        return new Core.If(
            expression(choice.condition(), Type.BOOL),
            expression(choice.then(), expected),
            choice.otherwise() == null ? null : expression(choice.otherwise(), expected));
      }
      return syntax instanceof Syntax.Lambda lambda
          ? lambda(lambda, expected)
          : structure(syntax, expected, this::expression, false);
    } catch (Refusal tooLarge) {
      throw new SourceError(syntax.place(), String.valueOf(tooLarge.getMessage()));
    }
  }

  private Core.Local local(Syntax.Var variable) {
    Core.Local local = locals.get(variable.name());
    if (local == null) {
      local = new Core.Local(variable);
      fresh.add(local);
      if (!variable.name().equals("_")) {
        locals.put(variable.name(), local);
      }
    }
    local.uses++;
    return local;
  }

  private Core coerced(Core core, Type found, Type expected, Place place) {
    return equations.use(found, expected, place) ? new Core.Coerced(core, found, expected) : core;
  }

  private Core lambda(Syntax.Lambda lambda, Type expected) {
    Type function = asFunction(expected, lambda.place(), "no function is expected here");
    Map<String, Core.Local> bound = new HashMap<>();
    Core pattern = pattern(lambda.pattern(), function.argument(0), bound);
    Map<String, Core.Local> hidden = new HashMap<>(locals);
    hidden.keySet().retainAll(bound.keySet());
    locals.putAll(bound);
    Core body = expression(lambda.body(), function.argument(1));
    locals.keySet().removeAll(bound.keySet());
    locals.putAll(hidden);
    return new Core.Lambda(
        pattern,
        body,
        lambda.onMismatch() == null ? null : expression(lambda.onMismatch(), function.argument(1)));
  }

  /** The forms that patterns and expressions have in common. */
  private Core structure(
      Syntax syntax, Type expected, BiFunction<Syntax, Type, Core> part, boolean isPattern) {
    Place place = syntax.place();
    if (syntax instanceof Syntax.Num number) {
      Equations.require(number.whole() ? new Type.Var(null, true) : Type.REAL, expected, place);
      return new Core.Literal(Numeral.of(number.value()));
    }
    if (syntax instanceof Syntax.Text text) {
      Equations.require(text.isCharacter() ? Type.CHAR : Type.list(Type.CHAR), expected, place);
      return new Core.Literal(
          text.isCharacter()
              ? new Letter(text.content().codePointAt(0))
              : Lists.string(text.content()));
    }
    if (syntax instanceof Syntax.Listing listing) {
      if (!expected.is(DataType.LIST)) {
        Equations.require(Type.list(Type.fresh()), expected, place);
      }
      List<Core> elements = new ArrayList<>();
      for (Syntax element : listing.elements()) {
        elements.add(part.apply(element, expected.argument(0)));
      }
      Core tail =
          listing.tail() == null
              ? new Core.Literal(Lists.NIL)
              : part.apply(listing.tail(), expected);
      return elements.isEmpty() ? tail : new Core.Listing(elements, tail);
    }
    List<Syntax> arguments =
        new ArrayList<>(syntax instanceof Syntax.Tuple tuple ? tuple.elements() : List.of());
    Syntax head = syntax;
    while (head instanceof Syntax.Call call) {
      arguments.addAll(0, call.arguments());
      head = call.function();
    }
    return application(syntax, head, arguments, expected, part, isPattern);
  }

  private Core application(
      Syntax whole,
      Syntax head,
      List<Syntax> arguments,
      Type expected,
      BiFunction<Syntax, Type, Core> part,
      boolean isPattern) {
    Entity entity = head instanceof Syntax.Name name ? lookUp(name) : null;
    if (whole instanceof Syntax.Tuple) {
      entity = DataType.tuple(arguments.size()).constructors().get(0);
    }
    Type type = entity == null ? Type.fresh() : group.get(entity);
    List<Type> instance = null;
    if (type == null) {
      Scheme scheme = requireNonNull(entity).scheme();
      instance = scheme.freshArguments();
      type = scheme.with(instance);
    }
    if (entity == null && !(head instanceof Syntax.Num)) {
      asFunction(type, head.place(), "");
    }
    Core function = entity == null ? part.apply(head, type) : null;
    List<Type> parameters = new ArrayList<>();
    for (Syntax argument : arguments) {
      Type arrow =
          asFunction(
              type,
              argument.place(),
              "`"
                  + head.place().text()
                  + "` takes "
                  + Words.count(parameters.size(), "argument")
                  + ", but has more here");
      parameters.add(arrow.argument(0));
      type = arrow.argument(1);
    }
    // An expectation that allows no conversion flows into the arguments, so that a mismatch is
    // found where it is.
    boolean early =
        isPattern
            || (expected.is(DataType.INT) && type.resolve() instanceof Type.Var)
            || (type.resolve() instanceof Type.Applied shape
                && !shape.arguments().isEmpty()
                && expected.is(shape.head()));
    if (early) {
      Equations.require(type, expected, whole.place());
    }
    List<Core> checked = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      checked.add(part.apply(arguments.get(i), parameters.get(i)));
    }
    Core core =
        entity != null
            ? new Core.Global(whole.place(), entity, instance, checked)
            : new Core.Application(whole.place(), requireNonNull(function), checked);
    return early ? core : coerced(core, type, expected, whole.place());
  }

  private Entity lookUp(Syntax.Name name) {
    Entity entity = scope.find(name);
    if (entity != null) {
      return entity;
    }
    Set<String> candidates = scope.names();
    candidates.addAll(locals.keySet());
    String habit =
        switch (name.name()) {
          case "=<" -> "<=";
          case "#=<" -> "#<=";
          case "!=", "\\=", "<>" -> "/=";
          case "&&" -> "/\\";
          default -> "";
        };
    throw new SourceError(
        name.place(),
        "unknown "
            + (Lexer.isOperator(name.name()) ? "operator" : "name")
            + " `"
            + name.name()
            + "`",
        habit.isEmpty()
            ? Suggestions.didYouMean(name.name(), candidates)
            : "Did you mean `" + habit + "`?");
  }
}
