package dev.trestle.lang.compile;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Symbol;
import dev.trestle.lang.library.Primitives;
import dev.trestle.lang.machine.Build;
import dev.trestle.lang.machine.LongOp;
import dev.trestle.lang.machine.Procedure;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.FunctionDefinition;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compiles the expressions whose value is not needed yet, to data and thunks. */
final class Delays {
  private final Frames frame;
  private final Map<Core.Local, Integer> slots;

  Delays(Frames frame, Map<Core.Local, Integer> slots) {
    this.frame = frame;
    this.slots = slots;
  }

  /** Whether the expression is a head normal form as it stands, or a variable. */
  boolean isData(Core given) {
    Core core = frame.plain(given);
    return core instanceof Core.Local
        || core instanceof Core.Literal
        || core instanceof Core.Listing
        || (core instanceof Core.LocalCall call
            && call.arguments().size() < call.function().arity())
        || (core instanceof Core.Global global && frame.symbol(global) != null);
  }

  Build[] all(List<? extends Core> expressions) {
    return expressions.stream().map(this::delay).toArray(Build[]::new);
  }

  Build delay(Core given) {
    Core core = frame.plain(given);
    if (core instanceof Core.Local local) {
      return Build.slot(requireNonNull(slots.get(local)));
    }
    if (core instanceof Core.Literal literal) {
      return Build.constant(literal.value());
    }
    if (core instanceof Core.Listing listing) {
      return Build.list(
          all(Stream.concat(listing.elements().stream(), Stream.of(listing.tail())).toList()));
    }
    if (core instanceof Core.LocalCall call && isData(call)) {
      Build[] parts = arguments(call);
      return Build.compound(frame.lift(call.function()).procedure().partial(parts.length), parts);
    }
    if (core instanceof Core.Global global) {
      Symbol symbol = frame.symbol(global);
      if (symbol != null) {
        return Build.compound(symbol, all(global.arguments()));
      }
      // With plain arguments and no place to report, the callee itself can be the thunk's code.
      if (global.entity() instanceof FunctionDefinition function
          && !function.isPrimitive()
          && frame.procedures.tracer == null
          && function.isLibrary() == global.place().file().isLibrary()
          && global.arguments().size() == function.arity()
          && global.arguments().stream()
              .allMatch(
                  argument ->
                      frame.plain(argument) instanceof Core.Local
                          || argument instanceof Core.Literal)) {
        return Build.thunk(frame.procedure(global), all(global.arguments()));
      }
    }
    List<Core> free = List.copyOf(core.freeVariables());
    Build thunk = Build.thunk(lift("thunk", free, core), all(free));
    return Objects.requireNonNullElse(eager(core, thunk, 0), thunk);
  }

  /** Small trees of plain arithmetic on variables and literals. Null for anything else. */
  private @Nullable Build eager(Core given, Build otherwise, int depth) {
    Core core = given instanceof Core.Coerced coerced ? coerced.value() : given;
    if (core instanceof Core.Local || core instanceof Core.Literal) {
      return depth == 0 ? null : delay(core);
    }
    if (depth > 4
        || !(core instanceof Core.Global call)
        || !(call.entity() instanceof FunctionDefinition function)
        || !function.isPrimitive()) {
      return null;
    }
    LongOp operation = Primitives.arithmetic(function.name());
    Build left =
        operation == null || call.arguments().size() != 2
            ? null
            : eager(call.arguments().get(0), otherwise, depth + 1);
    Build right = left == null ? null : eager(call.arguments().get(1), otherwise, depth + 1);
    return operation == null || left == null || right == null
        ? null
        : Build.eager(operation, left, right, otherwise);
  }

  /** What the function captures, and then what it is given. */
  Build[] arguments(Core.LocalCall call) {
    return all(
        Stream.concat(frame.lift(call.function()).captured().stream(), call.arguments().stream())
            .toList());
  }

  Procedure lift(String name, List<Core> patterns, Core body) {
    return frame.lift(name, new Core.Rule(patterns, List.of(), List.of(), List.of(), body));
  }
}
