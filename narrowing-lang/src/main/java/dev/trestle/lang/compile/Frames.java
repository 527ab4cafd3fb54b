package dev.trestle.lang.compile;

import dev.trestle.herbrand.Symbol;
import dev.trestle.lang.machine.Code;
import dev.trestle.lang.machine.Procedure;
import dev.trestle.lang.types.Constructor;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.DataType;
import dev.trestle.lang.types.Entity;
import dev.trestle.lang.types.Type;
import dev.trestle.model.expr.Sort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The state of compiling one procedure: its numeric types, and its slots. */
final class Frames {
  /** A local function as a procedure, whose first arguments are the variables that it captures. */
  record Lifted(Procedure procedure, List<Core> captured) {}

  final Procedures procedures;

  /** The sort that each bounded variable stands for, or nothing if that is not a number. */
  private final Map<Type.Var, Optional<Sort>> instance;

  /** Shared by all the procedures that are lifted out of one function. */
  private Map<Core.LocalFunction, Lifted> lifted = new HashMap<>();

  /** The function that the code is part of, or null for a goal. */
  final @Nullable Entity owner;

  private int used;
  private int size;

  Frames(
      Procedures procedures,
      Map<Type.Var, Optional<Sort>> instance,
      @Nullable Entity owner,
      int arity) {
    this.procedures = procedures;
    this.instance = instance;
    this.owner = owner;
    this.used = arity;
    this.size = arity;
  }

  private Procedure nested(String name, int arity, Function<Trees, Code> compiler) {
    return new Procedure(
        name,
        arity,
        () -> {
          Frames frame = new Frames(procedures, instance, owner, arity);
          frame.lifted = lifted;
          return frame.finish(compiler.apply(new Trees(frame)));
        });
  }

  /** A function of one rule that has no name in the source. */
  Procedure lift(String name, Core.Rule rule) {
    return nested(name, rule.patterns().size(), trees -> trees.firstMatch(List.of(rule), null, 0));
  }

  Lifted lift(Core.LocalFunction function) {
    return lifted.computeIfAbsent(
        function,
        unused -> {
          List<Core> captured =
              List.copyOf(new Core.LocalCall(function, List.of()).freeVariables());
          List<Core.Rule> rules =
              function.rules().stream()
                  .map(
                      rule ->
                          new Core.Rule(
                              Stream.concat(captured.stream(), rule.patterns().stream()).toList(),
                              rule.fresh(),
                              rule.bindings(),
                              rule.conditions(),
                              rule.result()))
                  .toList();
          return new Lifted(
              nested(
                  function.name(),
                  captured.size() + function.arity(),
                  trees ->
                      function.isFirstMatch()
                          ? trees.firstMatch(rules, function, captured.size())
                          : trees.overlapping(rules, function, captured.size())),
              captured);
        });
  }

  /** Returns the first of so many new slots. */
  int allocate(int count) {
    used += count;
    size = Math.max(size, used);
    return used - count;
  }

  /** Compiles something whose slots are free again afterwards. */
  Code scoped(Supplier<Code> compiler) {
    int before = used;
    Code code = compiler.get();
    used = before;
    return code;
  }

  Procedure.Compiled finish(Code body) {
    return new Procedure.Compiled(body, size);
  }

  /** The sort of a numeric type, or null for any other. What is still undecided is real. */
  @Nullable Sort sortOf(Type type) {
    if (type.resolve() instanceof Type.Var variable) {
      return variable.isBounded()
          ? instance.getOrDefault(variable, Optional.of(Sort.REAL)).orElse(null)
          : null;
    }
    return type.is(DataType.INT) ? Sort.INT : type.is(DataType.REAL) ? Sort.REAL : null;
  }

  /** What stands for each bounded variable of the scheme at one use of a function. */
  List<Optional<Sort>> sortsAt(Core.Global use) {
    List<Type.Var> variables = use.entity().scheme().variables();
    List<Optional<Sort>> sorts = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      if (variables.get(i).isBounded()) {
        sorts.add(
            Optional.ofNullable(
                sortOf(use.types() == null ? variables.get(i) : use.types().get(i))));
      }
    }
    return sorts;
  }

  Procedure procedure(Core.Global use) {
    return procedures.of(use.entity(), sortsAt(use));
  }

  /** The root of a constructor term or of a partial application. Null for a call. */
  @Nullable Symbol symbol(Core.Global use) {
    if (use.arguments().size() < use.entity().arity()) {
      return procedure(use).partial(use.arguments().size());
    }
    return use.entity() instanceof Constructor constructor ? constructor.symbol() : null;
  }

  boolean converts(Core.Coerced coerced) {
    return sortOf(coerced.from()) == Sort.INT && sortOf(coerced.to()) == Sort.REAL;
  }

  /** The expression without the coercions around it that do nothing. */
  Core plain(Core core) {
    Core inner = core;
    while (inner instanceof Core.Coerced coerced && !converts(coerced)) {
      inner = coerced.value();
    }
    return inner;
  }
}
