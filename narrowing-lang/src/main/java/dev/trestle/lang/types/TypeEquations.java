package dev.trestle.lang.types;

import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Unifies types. */
final class TypeEquations {
  private TypeEquations() {}

  /** Makes two types the same, or reports the place. */
  static void require(Type found, Type wanted, Place place) {
    boolean wasOpen = found.resolve() instanceof Type.Var;
    String problem = unify(found, wanted);
    if (problem == null) {
      if (wasOpen && found.is(DataType.INT)) {
        ((Type.Var) found).madeIntAt = place;
      }
      return;
    }
    TypePrinter printer = new TypePrinter().reserving(found, wanted);
    String expected = describe(wanted, printer);
    String actual = describe(found, printer);
    if (found.is(DataType.REAL) && wanted.is(DataType.INT)) {
      problem = "`floor`, `round` or a bridge `#==` leads from a real to an int.";
    } else if (expected.replace("real", "int").equals(actual)) {
      problem =
          "Only a single int converts to a real. Use `map toReal`, or give what takes this a signature with `int`.";
    } else if (problem.isEmpty() && found.is(DataType.FUNCTION) && !wanted.is(DataType.FUNCTION)) {
      problem = "Is an argument missing?";
    }
    throw new SourceError(
        place, "type mismatch: expected " + expected + ", but found " + actual, problem);
  }

  private static String describe(Type type, TypePrinter printer) {
    if (type.resolve() instanceof Type.Var variable && variable.bound == Type.Bound.ORDERED) {
      return "a value that can be ordered";
    }
    return type.resolve() instanceof Type.Var variable && variable.isNumeric()
        ? "a number (int or real)"
        : "`" + printer.print(type) + "`";
  }

  /** Returns null on success, and else a hint, which may be empty. */
  static @Nullable String unify(Type left, Type right) {
    Deque<Type> work = new ArrayDeque<>(List.of(left, right));
    IdentityHashMap<Type, Type> compared = new IdentityHashMap<>(2);
    while (!work.isEmpty()) {
      Type a = work.pop().resolve();
      Type b = work.pop().resolve();
      if (a == b) {
        continue;
      }
      if (isFlexible(a) || isFlexible(b)) {
        String problem = isFlexible(a) ? link((Type.Var) a, b) : link((Type.Var) b, a);
        if (problem != null) {
          return problem;
        }
      } else if (!(a instanceof Type.Applied x) || !(b instanceof Type.Applied y)) {
        return "The signature promises that this works for every type.";
      } else if (x.head() != y.head()) {
        return "";
      } else if (compared.put(a, b) != b) {
        for (int i = x.arguments().size() - 1; i >= 0; i--) {
          work.push(y.arguments().get(i));
          work.push(x.arguments().get(i));
        }
      }
    }
    return null;
  }

  private static boolean isFlexible(Type type) {
    return type instanceof Type.Var variable && variable.rigidName == null;
  }

  private static @Nullable String link(Type.Var variable, Type type) {
    if (type instanceof Type.Var other) {
      if (variable.isNumeric() && !other.isNumeric() && other.rigidName != null) {
        return "Arithmetic needs int or real. Without a signature, a function serves both.";
      }
      if (other.rigidName == null && variable.bound.compareTo(other.bound) > 0) {
        other.bound = variable.bound;
      }
    } else if (variable.isNumeric()
        ? !type.isNumeric()
        : variable.isBounded() && type.is(DataType.FUNCTION)) {
      return "";
    } else if (!((Type.Applied) type).arguments().isEmpty()
        && Scheme.of(type).variables().contains(variable)) {
      return "The type would have to contain itself.";
    }
    variable.link = type;
    return null;
  }
}
