package dev.trestle.lang.compile;

import dev.trestle.lang.machine.Procedure;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.Entity;
import dev.trestle.lang.types.FunctionDefinition;
import dev.trestle.lang.types.Type;
import dev.trestle.model.expr.Sort;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes and remembers the procedures of one program: one for each function and numeric instance.
 */
public final class Procedures {
  private final Map<List<Object>, Procedure> made = new HashMap<>();
  final @Nullable Predicate<Place> isEnforced;
  final @Nullable Tracer tracer;
  final boolean keepsNames;

  public Procedures() {
    this(null, null, false);
  }

  private Procedures(
      @Nullable Predicate<Place> isEnforced, @Nullable Tracer tracer, boolean keepsNames) {
    this.isEnforced = isEnforced;
    this.tracer = tracer;
    this.keepsNames = keepsNames;
  }

  /** Each constraint in the user's code holds only while the predicate says so. Names are kept. */
  public static Procedures assuming(Predicate<Place> isEnforced) {
    return new Procedures(isEnforced, null, true);
  }

  public static Procedures tracedBy(Tracer tracer) {
    return new Procedures(null, tracer, false);
  }

  /**
   * The user's variables that stand for lists and tuples are kept, to name the unknowns in them.
   */
  public static Procedures keepingNames() {
    return new Procedures(null, null, true);
  }

  /** The sorts are those of the bounded variables of the entity's scheme, in order. */
  Procedure of(Entity entity, List<Optional<Sort>> sorts) {
    return made.computeIfAbsent(
        List.of(entity, sorts),
        unused ->
            new Procedure(
                entity.name(),
                entity.arity(),
                () -> {
                  Map<Type.Var, Optional<Sort>> instance = new HashMap<>();
                  entity.scheme().variables().stream()
                      .filter(Type.Var::isBounded)
                      .forEach(variable -> instance.put(variable, sorts.get(instance.size())));
                  Frames frame = new Frames(this, instance, entity, entity.arity());
                  return frame.finish(
                      entity instanceof FunctionDefinition definition && !definition.isPrimitive()
                          ? new Trees(frame).overlapping(definition.rules(), definition, 0)
                          : ExpressionCompiler.wrapper(frame, entity));
                }));
  }

  /** The procedure of a goal. Its patterns are the goal's variables. */
  public Procedure goal(Core.Rule goal) {
    return new Frames(this, Map.of(), null, 0).lift("goal", goal);
  }
}
