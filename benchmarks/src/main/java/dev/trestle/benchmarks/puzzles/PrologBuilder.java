package dev.trestle.benchmarks.puzzles;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a puzzle as a term of GNU Prolog, whose variables cannot be negative. */
final class PrologBuilder implements Builder {
  private final List<String> goals = new ArrayList<>();
  private int count;
  private int largest;

  private static String list(int[] numbers, String before, String after) {
    return IntStream.of(numbers)
        .mapToObj(number -> before + number + after)
        .collect(Collectors.joining(",", "[", "]"));
  }

  @Override
  public int variable(int min, int max) {
    largest = Math.max(largest, max);
    goals.add("fd_domain(X" + count + "," + min + "," + max + ")");
    return count++;
  }

  @Override
  public void linear(int[] factors, int[] variables, Sign sign, int constant) {
    StringJoiner left = new StringJoiner("+").setEmptyValue("0");
    StringJoiner right = new StringJoiner("+").setEmptyValue("0");
    for (int k = 0; k < factors.length; k++) {
      (factors[k] > 0 ? left : right)
          .add((Math.abs(factors[k]) == 1 ? "" : Math.abs(factors[k]) + "*") + "X" + variables[k]);
    }
    if (constant != 0) {
      (constant > 0 ? right : left).add(Integer.toString(Math.abs(constant)));
    }
    goals.add(
        left + (sign == Sign.EQUAL ? " #= " : sign == Sign.AT_MOST ? " #=< " : " #\\= ") + right);
  }

  @Override
  public void allDifferent(int[] variables) {
    goals.add("fd_all_different(" + list(variables, "X", "") + ")");
  }

  @Override
  public void distance(int x, int y, int result) {
    goals.add("dist(X" + x + ",X" + y + ") #= X" + result);
  }

  @Override
  public void product(int x, int y, int result) {
    goals.add((x == y ? "X" + x + "**2" : "X" + x + "*X" + y) + " #= X" + result);
  }

  @Override
  public void occurrences(int value, int[] variables, int result) {
    goals.add("fd_cardinality(" + list(variables, "X", " #= " + value) + ",X" + result + ")");
  }

  @Override
  public void element(int index, int[] table, int result) {
    goals.add("fd_element(X" + index + "," + list(table, "", "") + ",X" + result + ")");
  }

  @Override
  public void precedes(int x, int gap, int y, int flag) {
    goals.add(
        "(X"
            + x
            + (gap < 0 ? "" : "+" + gap)
            + " #=< X"
            + y
            + (gap < 0 ? "+" + -gap : "")
            + " #<=> X"
            + flag
            + ")");
  }

  @Override
  public String solve(Puzzle.Goal goal, boolean free) {
    return "puzzle("
        + (largest + 1)
        + ",["
        + String.join(",\n", goals)
        + "],"
        + list(goal.decisions, "X", "")
        + ","
        + (goal.task == Puzzle.Task.COUNT ? "count" : "minimize(X" + goal.objective + ")")
        + ").\n";
  }
}
