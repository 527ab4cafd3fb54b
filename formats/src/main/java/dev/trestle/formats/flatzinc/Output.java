package dev.trestle.formats.flatzinc;

import dev.trestle.Solution;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiConsumer;

/** A variable or an array that a solution shows. An array has the ends of each index set. */
record Output(String name, List<Long> indexEnds, List<Value> elements) {
  private boolean isArray() {
    return !indexEnds.isEmpty();
  }

  /** The assignment in MiniZinc's syntax. */
  String assignment(Solution solution) {
    StringJoiner values = new StringJoiner(", ");
    for (Value element : elements) {
      values.add(text(element, solution));
    }
    if (!isArray()) {
      return name + " = " + values + ";";
    }
    StringBuilder text =
        new StringBuilder(name).append(" = array").append(indexEnds.size() / 2).append("d(");
    for (int k = 0; k < indexEnds.size(); k += 2) {
      text.append(indexEnds.get(k)).append("..").append(indexEnds.get(k + 1)).append(", ");
    }
    return text.append('[').append(values).append("]);").toString();
  }

  private static String text(Value value, Solution solution) {
    if (value instanceof Value.Whole whole) {
      BigInteger number = solution.bigValue(whole.expression());
      return whole.isBoolean() ? Boolean.toString(number.signum() != 0) : number.toString();
    }
    return Double.toString(solution.value(FloatRelations.expression(value)).doubleValue())
        .replace('E', 'e');
  }

  /** Names each element as MiniZinc would, such as {@code x[2,1]}. */
  void forEach(BiConsumer<String, Value> action) {
    for (int position = 0; position < elements.size(); position++) {
      Deque<String> indices = new ArrayDeque<>();
      long rest = position;
      for (int k = indexEnds.size() - 2; k >= 0; k -= 2) {
        long size = indexEnds.get(k + 1) - indexEnds.get(k) + 1;
        indices.push(Long.toString(indexEnds.get(k) + rest % size));
        rest /= size;
      }
      action.accept(
          isArray() ? name + "[" + String.join(",", indices) + "]" : name, elements.get(position));
    }
  }
}
