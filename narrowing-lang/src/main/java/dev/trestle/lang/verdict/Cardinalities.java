package dev.trestle.lang.verdict;

import dev.trestle.lang.types.Constructor;
import dev.trestle.lang.types.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the values of types, up to a cap. A type variable counts as one value, which is the least
 * that it can stand for. A type without constructors, such as {@code int}, reaches the cap.
 */
final class Cardinalities {
  /** A type that nests this deep is taken to be recursive. */
  private static final int MAX_DEPTH = 200;

  private final int cap;
  private final Map<Type, Long> counts = new HashMap<>();

  Cardinalities(int cap) {
    this.cap = cap;
  }

  boolean reachesCap(Type type) {
    return count(type) == cap;
  }

  long count(Type type) {
    return count(type, 0);
  }

  /** How many values of the type have this constructor at their root. */
  long count(Constructor constructor, Type.Applied whole) {
    return count(constructor, whole, 0);
  }

  private long count(Type type, int depth) {
    if (!(type.resolve() instanceof Type.Applied whole)) {
      return 1;
    }
    List<Constructor> constructors = whole.head().constructors();
    if (constructors.isEmpty() || depth > MAX_DEPTH) {
      return cap;
    }
    Long known = counts.get(whole);
    if (known != null) {
      return known;
    }
    long sum = 0;
    for (int i = 0; i < constructors.size() && sum < cap; i++) {
      sum = Math.min(cap, sum + count(constructors.get(i), whole, depth));
    }
    counts.put(whole, sum);
    return sum;
  }

  private long count(Constructor constructor, Type.Applied whole, int depth) {
    long product = 1;
    for (int i = 0; i < constructor.arity() && product < cap; i++) {
      product = Math.min(cap, product * count(constructor.field(i, whole), depth + 1));
    }
    return product;
  }

  /** Whether the count holds for every instance of a type that does not reach the cap. */
  static boolean isExact(Type type) {
    if (!(type.resolve() instanceof Type.Applied whole)) {
      return false;
    }
    for (Constructor constructor : whole.head().constructors()) {
      for (int i = 0; i < constructor.arity(); i++) {
        if (!isExact(constructor.field(i, whole))) {
          return false;
        }
      }
    }
    return true;
  }
}
