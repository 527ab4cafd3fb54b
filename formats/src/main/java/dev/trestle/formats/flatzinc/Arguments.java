package dev.trestle.formats.flatzinc;

import dev.trestle.Constraint;
import dev.trestle.IntExpr;
import dev.trestle.RealExpr;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The arguments of a call, read at the types that it needs. One that does not fit is refused with
 * an {@link IllegalArgumentException}.
 */
record Arguments(List<Value> values, List<Value.Call> annotations, FloatRelations floats) {
  private static IllegalArgumentException misfit(Value value, int position, String wanted) {
    return misfit(
        position,
        value instanceof Value.Infinity ? "finite: infinity can only end a range" : wanted);
  }

  private static IllegalArgumentException misfit(int position, String wanted) {
    return new IllegalArgumentException("argument " + (position + 1) + " must be " + wanted);
  }

  boolean isAnnotated(String name) {
    return annotations.stream().anyMatch(annotation -> annotation.name().equals(name));
  }

  List<Value> array(int position) {
    if (values.get(position) instanceof Value.Array array) {
      return array.elements();
    }
    throw misfit(position, "an array");
  }

  private <T> List<T> each(int position, BiFunction<Value, Integer, T> reader) {
    List<T> read = new ArrayList<>(array(position).size());
    for (Value element : array(position)) {
      read.add(reader.apply(element, position));
    }
    return read;
  }

  private static IntExpr integer(Value value, int position) {
    if (value instanceof Value.Whole whole) {
      return whole.expression();
    }
    throw misfit(value, position, "of type int");
  }

  IntExpr integer(int position) {
    return integer(values.get(position), position);
  }

  List<IntExpr> integers(int position) {
    return each(position, Arguments::integer);
  }

  static long known(Value value, int position) {
    Long known = value instanceof Value.Whole whole ? whole.known() : null;
    if (known == null) {
      throw misfit(value, position, "of type int, and known");
    }
    return known;
  }

  long known(int position) {
    return known(values.get(position), position);
  }

  long[] knowns(int position) {
    return array(position).stream().mapToLong(element -> known(element, position)).toArray();
  }

  private static Constraint truth(Value value, int position) {
    if (value instanceof Value.Whole whole && whole.isBoolean()) {
      return whole.expression().eq(1);
    }
    throw misfit(position, "of type bool");
  }

  Constraint truth(int position) {
    return truth(values.get(position), position);
  }

  List<Constraint> truths(int position) {
    return each(position, Arguments::truth);
  }

  static Value number(Value value, int position) {
    if (value instanceof Value.Decimal || value instanceof Value.Real) {
      return value;
    }
    Long known = value instanceof Value.Whole whole && !whole.isBoolean() ? whole.known() : null;
    if (known == null) {
      throw misfit(value, position, "of type float");
    }
    return new Value.Decimal(Rational.of(known), false);
  }

  /** A float, known or not. */
  Value number(int position) {
    return number(values.get(position), position);
  }

  List<Value> numbers(int position) {
    return each(position, Arguments::number);
  }

  RealExpr real(int position) {
    return FloatRelations.expression(number(position));
  }

  List<Value.Decimal> decimals(int position) {
    return each(
        position,
        (element, unused) -> {
          if (number(element, position) instanceof Value.Decimal known) {
            return known;
          }
          throw misfit(position, "of type float, and known");
        });
  }

  /** The ends of the ranges of a set, two for each. */
  Arguments ends(int position) {
    if (values.get(position) instanceof Value.Ranges set) {
      List<Value> moved = new ArrayList<>(values);
      moved.set(position, new Value.Array(set.ends()));
      return new Arguments(moved, annotations, floats);
    }
    throw misfit(position, "a set that is known");
  }

  static void requireEqualLengths(int first, int second) {
    if (first != second) {
      throw new IllegalArgumentException(
          "its arrays must be equally long, but have " + first + " and " + second + " elements");
    }
  }
}
