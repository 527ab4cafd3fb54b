package dev.trestle.lang.compile;

import dev.trestle.lang.machine.Code;
import dev.trestle.lang.machine.Fail;
import dev.trestle.lang.machine.Procedure;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.Definition;
import dev.trestle.lang.types.Entity;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.expr.Sort;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes and remembers the procedures of one program: one for each function and numeric instance.
 */
public final class Procedures {
  private final Map<List<Object>, Procedure> made = new HashMap<>();
  final @Nullable Predicate<Place> isEnforced;

  /** With a predicate, each constraint in the user's code holds only while that says so. */
  public Procedures(@Nullable Predicate<Place> isEnforced) {
    this.isEnforced = isEnforced;
  }

  /** The sorts are those of the numeric variables of the entity's scheme, in order. */
  Procedure of(Entity entity, List<Sort> sorts) {
    return made.computeIfAbsent(
        List.of(entity, sorts),
        unused ->
            new Procedure(
                entity.name(),
                entity.arity(),
                () -> {
                  Map<Type.Var, Sort> instance = new HashMap<>();
                  entity.scheme().variables().stream()
                      .filter(Type.Var::isNumeric)
                      .forEach(variable -> instance.put(variable, sorts.get(instance.size())));
                  Frames frame = new Frames(this, instance, entity, entity.arity());
                  return frame.finish(
                      entity instanceof Definition definition && !definition.isPrimitive()
                          ? new Trees(frame).compile(definition.rules(), Fail.INSTANCE)
                          : Expressions.wrapper(frame, entity));
                }));
  }

  /** The procedure of a goal. Its patterns are the goal's variables. */
  public Procedure goal(Core.Rule goal) {
    return anonymous(Map.of(), null, "goal", goal, Fail.INSTANCE);
  }

  /** A function of one rule that has no name in the source. */
  Procedure anonymous(
      Map<Type.Var, Sort> instance,
      @Nullable Entity owner,
      String name,
      Core.Rule rule,
      Code onMismatch) {
    int arity = rule.patterns().size();
    return new Procedure(
        name,
        arity,
        () -> {
          Frames frame = new Frames(this, instance, owner, arity);
          return frame.finish(new Trees(frame).compile(List.of(rule), onMismatch));
        });
  }
}
