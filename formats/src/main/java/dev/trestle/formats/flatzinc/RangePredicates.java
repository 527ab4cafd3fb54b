package dev.trestle.formats.flatzinc;

import dev.trestle.Constraint;
import dev.trestle.IntExpr;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Says that the first argument of a call is in one of some ranges. The second has their ends, two
 * for each, and any end may be infinite.
 */
final class RangePredicates {
  private RangePredicates() {}

  static Constraint ofInteger(Arguments a) {
    IntExpr value = a.integer(0);
    List<Value> ends = a.array(1);
    if (ends.stream().anyMatch(Value.Infinity.class::isInstance)) {
      return union(
          ends,
          (low, high) ->
              range(
                  low,
                  high,
                  end -> value.ge(Arguments.known(end, 1)),
                  end -> value.le(Arguments.known(end, 1))));
    }
    long[] known = a.knowns(1);
    if (known.length == 2) {
      return value.between(known[0], known[1]);
    }
    if (IntStream.range(0, known.length / 2).allMatch(k -> known[2 * k] == known[2 * k + 1])) {
      return value.in(known);
    }
    return union(
        ends, (low, high) -> value.between(Arguments.known(low, 1), Arguments.known(high, 1)));
  }

  static Constraint ofFloat(Arguments a) {
    if (a.array(1).stream().anyMatch(Value.Real.class::isInstance)) {
      throw new IllegalArgumentException("argument 2 must be of type float, and known");
    }
    return union(a.array(1), (low, high) -> floatRange(a, low, high, 1));
  }

  /** Here the two ends are the second and the third argument. */
  static Constraint ofFloatRange(Arguments a) {
    return floatRange(a, a.values().get(1), a.values().get(2), 2);
  }

  private static Constraint floatRange(Arguments a, Value low, Value high, int highPosition) {
    return range(
        low,
        high,
        end -> a.floats().difference(Arguments.number(end, 1), a.number(0)).atMostZero(),
        end ->
            a.floats().difference(a.number(0), Arguments.number(end, highPosition)).atMostZero());
  }

  private static Constraint union(List<Value> ends, BiFunction<Value, Value, Constraint> range) {
    if (ends.size() % 2 == 1) {
      throw new IllegalArgumentException("the ends of its ranges must come in pairs");
    }
    List<Constraint> ranges = new ArrayList<>();
    for (int k = 0; k < ends.size(); k += 2) {
      ranges.add(range.apply(ends.get(k), ends.get(k + 1)));
    }
    return Constraint.any(ranges);
  }

  private static Constraint range(
      Value low,
      Value high,
      Function<Value, Constraint> atLeast,
      Function<Value, Constraint> atMost) {
    if (low.equals(new Value.Infinity(1)) || high.equals(new Value.Infinity(-1))) {
      return Constraint.any(List.of());
    }
    if (low instanceof Value.Infinity) {
      return high instanceof Value.Infinity ? Constraint.all(List.of()) : atMost.apply(high);
    }
    return high instanceof Value.Infinity
        ? atLeast.apply(low)
        : atLeast.apply(low).and(atMost.apply(high));
  }
}
