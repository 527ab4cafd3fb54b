package dev.trestle.lang.types;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Refusal;
import dev.trestle.lang.source.Diagnostics;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.source.Suggestions;
import dev.trestle.lang.syntax.Declaration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Hindley-Milner inference for whole programs and for goals. */
public final class Inference {
  /** A checked goal, whose result has the given type. */
  public record Goal(Core.Rule rule, Type type, List<String> warnings) {}

  private final Diagnostics diagnostics;

  public Inference(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  public void checkProgram(Scope scope) {
    for (FunctionDefinition definition : scope.definitions()) {
      if (definition.signature != null) {
        diagnostics.attempt(definition::scheme);
      }
      if (definition.isPrimitive()) {
        diagnostics.error(
            new SourceError(
                definition.place(),
                "`" + definition.name() + "` has a signature but no rules",
                Suggestions.didYouMean(
                    definition.name(),
                    scope.definitions().stream().map(FunctionDefinition::name).toList())));
      }
    }
    if (diagnostics.hasErrors()) {
      return;
    }
    Recursion.groups(scope.definitions()).forEach(this::checkGroup);
  }

  void checkGroup(List<FunctionDefinition> members) {
    Map<FunctionDefinition, Type> group = new HashMap<>();
    members.stream()
        .filter(member -> member.signature == null)
        .forEach(member -> group.put(member, Type.fresh()));
    NumericTypes numbers = new NumericTypes();
    int errorsBefore = diagnostics.errorCount();
    for (FunctionDefinition member : members) {
      Type type =
          group.containsKey(member) ? requireNonNull(group.get(member)) : member.scheme().type();
      if (member.signature != null) {
        numbers.suspicions.add(Habits.checkSignature(member.signature, diagnostics));
      }
      List<Core.Rule> rules = new ArrayList<>();
      for (Declaration.Rule rule : member.syntax) {
        diagnostics.attempt(() -> rules.add(checkRule(member, rule, type, numbers, group)));
      }
      member.rules = rules;
    }
    Place place = members.get(0).place();
    diagnostics.attempt(
        () ->
            limited(
                place,
                numbers,
                () -> {
                  numbers.settle();
                  group.forEach((member, type) -> member.scheme = Scheme.of(type));
                }));
    // A function with a faulty rule fits anywhere, so that one mistake gives one message.
    if (diagnostics.errorCount() > errorsBefore || diagnostics.isFull()) {
      group.keySet().forEach(member -> member.scheme = Scheme.of(Type.fresh()));
    }
  }

  private static void limited(Place place, NumericTypes numbers, Runnable step) {
    try {
      step.run();
    } catch (SourceError mismatch) {
      throw numbers.suspicions.explain(mismatch);
    } catch (Refusal tooLarge) {
      throw new SourceError(place, String.valueOf(tooLarge.getMessage()));
    }
  }

  private Core.Rule checkRule(
      FunctionDefinition owner,
      Declaration.Rule rule,
      Type type,
      NumericTypes numbers,
      Map<FunctionDefinition, Type> group) {
    RuleChecker checker = new RuleChecker(owner.scope, numbers, group, diagnostics, rule);
    Core.Rule checked = checker.check(type, false);
    for (Core.Local local : checked.fresh()) {
      if (local.uses == 1
          && !local.name().startsWith("_")
          && checked.conditions().stream()
              .anyMatch(condition -> condition.freeVariables().contains(local))) {
        String suggestion = Suggestions.didYouMean(local.name(), checker.variableNames());
        diagnostics.warn(
            local.place(),
            "`" + local.name() + "` is used only once",
            suggestion.isEmpty() ? "If that is meant, start its name with `_`." : suggestion);
      }
    }
    return checked;
  }

  /** Throws a {@link SourceError} if the goal is ill typed. */
  public static Goal checkGoal(Scope scope, Declaration.Rule goal) {
    NumericTypes numbers = new NumericTypes();
    Type type = Type.fresh();
    Diagnostics diagnostics = new Diagnostics();
    Core.Rule rule = new RuleChecker(scope, numbers, Map.of(), diagnostics, goal).check(type, true);
    // The last condition of a goal is its result.
    numbers.addCondition(rule.result(), Set.copyOf(rule.fresh()));
    limited(goal.result().place(), numbers, numbers::settle);
    return new Goal(rule, type, diagnostics.warnings());
  }
}
