package dev.trestle.lang.types;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.kernel.Refusal;
import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.syntax.Declaration;
import dev.trestle.lang.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;

/** Resolves the names of one rule and checks its types, from the expected type inward. */
final class RuleChecker {
  /** Past so many copies of local functions in one rule, further uses share the latest. */
  private static final int MAX_COPIES = 500;

  private final Scope scope;
  private final NumericTypes numbers;

  /** The types of the functions that are being inferred together with this rule's. */
  private final Map<FunctionDefinition, Type> group;

  private final Diagnostics diagnostics;
  private final Declaration.Rule whole;
  private Environment environment;
  private int copies;

  /** For each {@code V@P} in the patterns just checked, the binding {@code V = P}. */
  private final List<Core.Binding> aliases = new ArrayList<>();

  RuleChecker(
      Scope scope,
      NumericTypes numbers,
      Map<FunctionDefinition, Type> group,
      Diagnostics diagnostics,
      Declaration.Rule rule) {
    this.scope = scope;
    this.numbers = numbers;
    this.group = group;
    this.diagnostics = diagnostics;
    this.whole = rule;
    this.environment = new Environment(null, Environment.Kind.RULE, rule, scope);
  }

  /** The result of a goal is only its last condition. */
  Core.Rule check(Type type, boolean isGoal) {
    numbers.nextPart();
    try {
      Core.Rule checked =
          rule(whole, type, numbers::nextPart, isGoal ? () -> {} : numbers::nextPart);
      numbers.addRule(checked, type);
      return checked;
    } catch (SourceError error) {
      throw numbers.suspicions.explain(error);
    }
  }

  /** Checks a rule whose environment is the present one. */
  private Core.Rule rule(
      Declaration.Rule rule, Type type, Runnable afterBindings, Runnable afterConditions) {
    Type rest = type;
    List<Core> patterns = new ArrayList<>();
    for (Syntax pattern : rule.patterns()) {
      Type function =
          asFunction(
              rest,
              pattern.place(),
              "`" + rule.name().name() + "` has more patterns than its type has arguments");
      patterns.add(pattern(pattern, function.argument(0), environment.variables));
      rest = function.argument(1);
    }
    List<Core.Binding> bindings = bindings(LocalDefinition.declare(rule, environment, scope));
    afterBindings.run();
    List<Core> conditions = new ArrayList<>();
    for (Syntax condition : rule.conditions()) {
      conditions.add(expression(condition, Type.BOOL));
    }
    afterConditions.run();
    Core result = expression(rule.result(), rest);
    for (LocalDefinition function : environment.functions.values()) {
      if (function.copy == null) {
        instantiate(function);
      }
    }
    numbers.addFresh(environment.fresh);
    return new Core.Rule(patterns, environment.fresh, bindings, conditions, result);
  }

  private Core.Rule nested(
      Declaration.Rule rule, Type type, Environment outer, Environment.Kind kind) {
    Environment present = environment;
    environment = new Environment(outer, kind, rule, scope);
    Core.Rule checked = rule(rule, type, () -> {}, () -> {});
    environment = present;
    return checked;
  }

  Set<String> variableNames() {
    return environment.variables.keySet();
  }

  private List<Core.Binding> bindings(List<Declaration.Binding> written) {
    Map<String, Core.Local> bound = new HashMap<>();
    List<Type> types = written.stream().map(unused -> Type.fresh()).toList();
    List<Core> patterns = new ArrayList<>();
    for (Declaration.Binding binding : written) {
      patterns.add(pattern(binding.pattern(), types.get(patterns.size()), bound));
    }
    for (Core.Local local : bound.values()) {
      if (local.uses > 1 || environment.variables.putIfAbsent(local.name(), local) != null) {
        throw new SourceError(
            local.place(), "`" + local.name() + "` is already bound in this rule");
      }
    }
    List<Core.Binding> bindings = new ArrayList<>(aliases);
    aliases.clear();
    for (Core.Binding alias : bindings) {
      if (alias.pattern() instanceof Core.Local local && local.uses > 1) {
        throw new SourceError(
            local.place(), "`" + local.name() + "` is already bound in this rule");
      }
    }
    for (int i = 0; i < written.size(); i++) {
      bindings.add(
          new Core.Binding(patterns.get(i), expression(written.get(i).value(), types.get(i))));
    }
    return BindingOrder.of(bindings, new LinkedHashSet<>(bound.values()));
  }

  private static Type asFunction(Type type, Place place, String complaint) {
    if (type.resolve() instanceof Type.Var variable
        && variable.rigidName == null
        && !variable.isBounded()) {
      variable.link = Type.function(Type.fresh(), Type.fresh());
    }
    if (!type.is(DataType.FUNCTION)) {
      throw new SourceError(place, complaint, "Is a comma or an operator missing before this?");
    }
    return type;
  }

  private void countUse(Core.Local local, Syntax.Var variable) {
    if (local.uses++ == 0) {
      Habits.checkVariable(variable, diagnostics);
    }
  }

  private Core pattern(Syntax syntax, Type expected, Map<String, Core.Local> bound) {
    if (syntax instanceof Syntax.Var variable) {
      Core.Local local =
          variable.name().equals("_")
              ? new Core.Local(variable)
              : bound.computeIfAbsent(variable.name(), unused -> new Core.Local(variable));
      countUse(local, variable);
      TypeEquations.require(local.type, expected, syntax.place());
      return local;
    }
    if (syntax.head() instanceof Syntax.Name name
        && name.fromLibrary()
        && name.name().equals("@")) {
      Core alias = pattern(syntax.operands().get(0), expected, bound);
      Core inner = pattern(syntax.operands().get(1), expected, bound);
      aliases.add(new Core.Binding(alias, inner));
      return inner;
    }
    Core core =
        syntax instanceof Syntax.If || syntax instanceof Syntax.Match
            ? null
            : structure(syntax, expected, (part, type) -> pattern(part, type, bound), true);
    if (core == null || core instanceof Core.Application) {
      throw new SourceError(syntax.place(), "this cannot be a pattern");
    }
    if (core instanceof Core.Global global
        && global.entity() instanceof FunctionDefinition function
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
        Core.Local local = environment.variable(variable);
        countUse(local, variable);
        return coerced(local, local.type, expected, syntax.place());
      }
      if (syntax instanceof Syntax.If choice) {
        return new Core.If(
            expression(choice.condition(), Type.BOOL),
            expression(choice.then(), expected),
            choice.otherwise() == null ? null : expression(choice.otherwise(), expected));
      }
      return syntax instanceof Syntax.Match match
          ? match(match, expected)
          : structure(syntax, expected, this::expression, false);
    } catch (Refusal tooLarge) {
      throw new SourceError(syntax.place(), String.valueOf(tooLarge.getMessage()));
    }
  }

  private Core coerced(Core core, Type found, Type expected, Place place) {
    return numbers.use(found, expected, place) ? new Core.Coerced(core, found, expected) : core;
  }

  private Core match(Syntax.Match match, Type expected) {
    Declaration.Rule first = match.alternatives().get(0);
    Core.LocalFunction function =
        new Core.LocalFunction(
            new Syntax.Name(match.place(), first.name().name(), false),
            first.patterns().size(),
            true);
    Type type = expected;
    List<Core> subjects = new ArrayList<>();
    for (Syntax subject : match.subjects()) {
      type = Type.function(Type.fresh(), type);
      subjects.add(expression(subject, type.argument(0)));
    }
    if (function.arity() > subjects.size()) {
      TypeEquations.require(Type.function(Type.fresh(), Type.fresh()), expected, match.place());
    }
    Environment.Kind kind =
        match.isImplicit() ? Environment.Kind.IMPLICIT : Environment.Kind.ALTERNATIVE;
    for (Declaration.Rule alternative : match.alternatives()) {
      function.rules.add(nested(alternative, type, environment, kind));
    }
    return new Core.LocalCall(function, subjects);
  }

  /** A copy of a local function for one use. The definition then holds its type. */
  private Core.LocalFunction instantiate(LocalDefinition definition) {
    if (definition.copy != null && (definition.isBeingChecked || copies >= MAX_COPIES)) {
      return definition.copy;
    }
    copies++;
    Declaration.Rule first = definition.rules.get(0);
    Core.LocalFunction copy = new Core.LocalFunction(first.name(), first.patterns().size(), false);
    Scheme declared =
        definition.signature == null
            ? Scheme.of(Type.fresh())
            : scope.types.scheme(definition.signature);
    if (definition.copy == null && definition.signature != null) {
      numbers.suspicions.add(Habits.checkSignature(definition.signature, diagnostics));
    }
    definition.copy = copy;
    definition.type = declared.with(declared.freshArguments());
    definition.isBeingChecked = true;
    for (Declaration.Rule rule : definition.rules) {
      copy.rules.add(nested(rule, definition.type, definition.environment, Environment.Kind.RULE));
    }
    definition.isBeingChecked = false;
    return copy;
  }

  /** The forms that patterns and expressions have in common. */
  private Core structure(
      Syntax syntax, Type expected, BiFunction<Syntax, Type, Core> part, boolean isPattern) {
    Place place = syntax.place();
    if (syntax instanceof Syntax.Num number) {
      TypeEquations.require(
          number.whole() ? new Type.Var(null, Type.Bound.NUMERIC) : Type.REAL, expected, place);
      return new Core.Literal(Numeral.of(number.value()));
    }
    if (syntax instanceof Syntax.Text text) {
      TypeEquations.require(text.isCharacter() ? Type.CHAR : Type.list(Type.CHAR), expected, place);
      return new Core.Literal(
          text.isCharacter()
              ? new Letter(text.content().codePointAt(0))
              : Lists.string(text.content()));
    }
    if (syntax instanceof Syntax.Listing listing) {
      if (!expected.is(DataType.LIST)) {
        TypeEquations.require(Type.list(Type.fresh()), expected, place);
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
        syntax instanceof Syntax.Tuple tuple ? tuple.elements() : syntax.operands();
    if (!isPattern && arguments.size() == 1 && isLibraryPrint(syntax.head())) {
      // Only here is the type known, by which `show` tells an empty string from an empty list.
      return part.apply(
          Syntax.library(place, "putStrLn", Syntax.library(place, "show", arguments.get(0))),
          expected);
    }
    return application(syntax, syntax.head(), arguments, expected, part, isPattern);
  }

  private boolean isLibraryPrint(Syntax head) {
    return head instanceof Syntax.Name name
        && name.name().equals("print")
        && environment.function(name) == null
        && scope.find(name) instanceof FunctionDefinition function
        && function.isLibrary();
  }

  private Core application(
      Syntax whole,
      Syntax head,
      List<Syntax> arguments,
      Type expected,
      BiFunction<Syntax, Type, Core> part,
      boolean isPattern) {
    LocalDefinition local =
        !isPattern && head instanceof Syntax.Name name ? environment.function(name) : null;
    Entity entity =
        local == null && head instanceof Syntax.Name name
            ? lookUp(name, arguments.size(), isPattern)
            : null;
    if (entity != null) {
      numbers.suspicions.addForReals(whole.place(), Habits.onReals(entity));
    } else if (whole instanceof Syntax.Tuple) {
      entity = DataType.tuple(arguments.size()).constructors().get(0);
    }
    Type type = entity == null ? Type.fresh() : group.get(entity);
    List<Type> instance = null;
    if (type == null) {
      Scheme scheme = requireNonNull(entity).scheme();
      instance = scheme.freshArguments();
      type = scheme.with(instance);
    }
    Core function = null;
    if (local != null) {
      function = new Core.LocalCall(instantiate(local), List.of());
      type = local.type;
    } else if (entity == null) {
      function =
          part.apply(head, head instanceof Syntax.Num ? type : asFunction(type, head.place(), ""));
    }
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
      TypeEquations.require(type, expected, whole.place());
    }
    List<Core> checked = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      checked.add(part.apply(arguments.get(i), parameters.get(i)));
    }
    Core core =
        entity != null
            ? new Core.Global(whole.place(), entity, instance, checked)
            : applied(whole.place(), requireNonNull(function), checked);
    return early ? core : coerced(core, type, expected, whole.place());
  }

  private static Core applied(Place place, Core function, List<Core> arguments) {
    if (!(function instanceof Core.LocalCall call) || !call.arguments().isEmpty()) {
      return new Core.Application(place, function, arguments);
    }
    int taken = Math.min(arguments.size(), call.function().arity());
    Core direct = new Core.LocalCall(call.function(), arguments.subList(0, taken));
    return taken == arguments.size()
        ? direct
        : new Core.Application(place, direct, arguments.subList(taken, arguments.size()));
  }

  private Entity lookUp(Syntax.Name name, int arguments, boolean isPattern) {
    Entity entity = scope.find(Habits.respelled(name, scope));
    if (entity == null) {
      Set<String> candidates = scope.names();
      candidates.addAll(environment.names());
      throw Habits.unknown(
          name, candidates, arguments == 0 && (isPattern || name.name().length() <= 2));
    }
    String advice = Habits.onLists(entity, arguments);
    if (!advice.isEmpty() && !name.place().file().isLibrary()) {
      numbers.suspicions.add(advice);
      if (arguments == 1 && entity.name().equals("sum")) {
        diagnostics.warn(name.place(), "this `sum` lacks two arguments", advice);
      }
    }
    return entity;
  }
}
