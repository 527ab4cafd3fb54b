package dev.trestle.lang.types;

import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Unifies types, and settles where an int converts to a real.
 *
 * <p>An expression whose type may be int, in a place that may want real, is put off until its whole
 * group of rules has been seen. Then what is forced is done first. The rest is decided one
 * condition at a time in source order, taking real where something is real, and else int.
 */
final class Equations {
  private record Use(Type found, Type wanted, Place place, int condition) {}

  private final List<Use> postponed = new ArrayList<>();
  private int condition;

  /** A note for any type error in these rules, about a likely cause elsewhere in them. */
  String suspicion = "";

  /** Starts a new unit of the order in which open choices are decided. */
  void nextCondition() {
    condition++;
  }

  /**
   * Requires that a value of one type can be used as another. Returns whether they might differ.
   */
  boolean use(Type found, Type wanted, Place place) {
    Use use = new Use(found, wanted, place, condition);
    if (settleIfForced(use)) {
      return isConversion(use);
    }
    postponed.add(use);
    return true;
  }

  private static boolean isConversion(Use use) {
    return use.found.is(DataType.INT) && use.wanted.is(DataType.REAL);
  }

  private static boolean mayBe(Type type, DataType head) {
    return type.resolve() instanceof Type.Var variable ? variable.rigidName == null : type.is(head);
  }

  private static boolean settleIfForced(Use use) {
    if (isConversion(use)) {
      return true;
    }
    Type found = use.found.resolve();
    Type wanted = use.wanted.resolve();
    if (found != wanted && mayBe(found, DataType.INT) && mayBe(wanted, DataType.REAL)) {
      return false;
    }
    require(found, wanted, use.place);
    return true;
  }

  void settle() {
    List<Use> open = new ArrayList<>(postponed);
    postponed.clear();
    // Alternating directions lets a fact travel along a chain either way in one pass.
    while (open.removeIf(Equations::settleIfForced)) {
      Collections.reverse(open);
    }
    open.sort(Comparator.comparingInt(Use::condition));
    for (int start = 0, end = 0; start < open.size(); start = end) {
      while (end < open.size() && open.get(end).condition == open.get(start).condition) {
        end++;
      }
      List<Use> unit = new ArrayList<>(open.subList(start, end));
      decide(unit, use -> use.wanted.is(DataType.REAL));
      decide(unit, use -> use.found.is(DataType.INT));
      decide(unit, use -> true);
    }
  }

  private static void decide(List<Use> unit, Predicate<Use> ready) {
    Predicate<Use> settles =
        use -> {
          if (settleIfForced(use)) {
            return true;
          }
          if (!ready.test(use)) {
            return false;
          }
          require(use.found, use.wanted, use.place);
          return true;
        };
    do {
      while (unit.removeIf(Equations::settleIfForced)) {
        Collections.reverse(unit);
      }
      Collections.reverse(unit);
    } while (unit.removeIf(settles));
  }

  /** Makes two types the same, or reports the place. */
  static void require(Type found, Type wanted, Place place) {
    String problem = unify(found, wanted);
    if (problem == null) {
      return;
    }
    TypePrinter printer = new TypePrinter().reserving(found, wanted);
    String expected = describe(wanted, printer);
    String actual = describe(found, printer);
    if (found.is(DataType.REAL) && wanted.is(DataType.INT)) {
      problem = "`floor`, `round` or a bridge `#==` leads from a real to an int.";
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
