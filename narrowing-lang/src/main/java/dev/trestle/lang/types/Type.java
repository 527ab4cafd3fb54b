package dev.trestle.lang.types;

import dev.trestle.lang.source.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A type: a variable, or a {@link DataType} applied to types. */
public sealed interface Type {
  Type INT = of(DataType.INT);
  Type REAL = of(DataType.REAL);
  Type CHAR = of(DataType.CHAR);
  Type BOOL = of(DataType.BOOL);

  /** What a variable may stand for. */
  enum Bound {
    NONE,
    /** Any type but a function. It is compared by order, and is real if nothing else decides it. */
    ORDERED,
    /** Only int or real. */
    NUMERIC,
    /** Int or real, but real unless it has to be int. It is shown as real. */
    PREFERABLY_REAL;

    /** The bound of a variable with this name in a signature of the library. */
    static Bound named(String name) {
      return name.equals("Num") ? NUMERIC : name.equals("Ord") ? ORDERED : NONE;
    }
  }

  /** Unification links a variable to what it stands for. */
  final class Var implements Type {
    /**
     * The name that a signature gave it. Such a variable stands for any type, and cannot be linked.
     */
    final @Nullable String rigidName;

    Bound bound;

    @Nullable Type link;
    @Nullable Place madeIntAt;

    Var(@Nullable String rigidName, Bound bound) {
      this.rigidName = rigidName;
      this.bound = bound;
    }

    /** Whether code depends on what this stands for, and so is compiled for each instance. */
    public boolean isBounded() {
      return bound != Bound.NONE;
    }

    /** A use that made this an int, if one is known. */
    public @Nullable Place madeIntAt() {
      return madeIntAt;
    }
  }

  /** A type constructor with its arguments. */
  record Applied(DataType head, List<Type> arguments) implements Type {}

  static Type of(DataType head, Type... arguments) {
    return new Applied(head, List.of(arguments));
  }

  static Type fresh() {
    return new Var(null, Bound.NONE);
  }

  static Type function(Type from, Type to) {
    return of(DataType.FUNCTION, from, to);
  }

  static Type list(Type element) {
    return of(DataType.LIST, element);
  }

  /** What this stands for at its root. */
  default Type resolve() {
    Type root = this;
    while (root instanceof Var variable && variable.link != null) {
      root = variable.link;
    }
    for (Type step = this; step instanceof Var variable && variable.link != null; ) {
      step = variable.link;
      variable.link = root;
    }
    return root;
  }

  default boolean is(DataType head) {
    return resolve() instanceof Applied applied && applied.head == head;
  }

  /** Whether this can only be int or real. */
  default boolean isNumeric() {
    return resolve() instanceof Var variable
        ? variable.bound == Bound.NUMERIC || variable.bound == Bound.PREFERABLY_REAL
        : is(DataType.INT) || is(DataType.REAL);
  }

  /** An argument of a type that is not a variable. */
  default Type argument(int position) {
    return ((Applied) resolve()).arguments.get(position);
  }
}
