package dev.trestle.lang.compile;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Symbol;
import dev.trestle.lang.machine.Code;
import dev.trestle.lang.machine.Procedure;
import dev.trestle.lang.types.Constructor;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.DataType;
import dev.trestle.lang.types.Entity;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.expr.Sort;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of compiling one procedure: its numeric types, and its slots. */
final class Frames {
  final Procedures procedures;
  final Map<Type.Var, Sort> instance;

  /** The function that the code is part of, or null for a goal. */
  final @Nullable Entity owner;

  private int used;
  private int size;

  Frames(Procedures procedures, Map<Type.Var, Sort> instance, @Nullable Entity owner, int arity) {
    this.procedures = procedures;
    this.instance = instance;
    this.owner = owner;
    this.used = arity;
    this.size = arity;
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
      return variable.isNumeric() ? instance.getOrDefault(variable, Sort.REAL) : null;
    }
    return type.is(DataType.INT) ? Sort.INT : type.is(DataType.REAL) ? Sort.REAL : null;
  }

  /** What stands for each numeric variable of the scheme at one use of a function. */
  List<Sort> sortsAt(Core.Global use) {
    List<Type.Var> variables = use.entity().scheme().variables();
    List<Sort> sorts = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      if (variables.get(i).isNumeric()) {
        sorts.add(
            requireNonNull(sortOf(use.types() == null ? variables.get(i) : use.types().get(i))));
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
