package dev.trestle.benchmarks.puzzles;

import java.util.stream.IntStream;

/** The constraints that every solver in the comparison has. A variable is known by its number. */
interface Builder {
  /** The relations of a sum to a constant. */
  enum Sign {
    EQUAL,
    AT_MOST,
    DIFFERENT
  }

  int variable(int min, int max);

  void linear(int[] factors, int[] variables, Sign sign, int constant);

  /** A value leaves the other domains once a variable takes it, and no more is inferred. */
  void allDifferent(int[] variables);

  /** {@code result = |x - y|}. */
  void distance(int x, int y, int result);

  void product(int x, int y, int result);

  void occurrences(int value, int[] variables, int result);

  /** {@code result = table[index]}, counting from 1. */
  void element(int index, int[] table, int result);

  /** {@code flag = 1} exactly if {@code x + gap <= y}. */
  void precedes(int x, int gap, int y, int flag);

  /**
   * Searches the variables in order, least value first, or freely. Returns what is to be printed.
   */
  String solve(Puzzle.Goal goal, boolean free);

  default int[] variables(int count, int min, int max) {
    return IntStream.range(0, count).map(unused -> variable(min, max)).toArray();
  }

  /** {@code x - y sign constant}. */
  default void difference(int x, int y, Sign sign, int constant) {
    linear(new int[] {1, -1}, new int[] {x, y}, sign, constant);
  }

  default void sum(int[] variables, Sign sign, int constant) {
    linear(IntStream.of(variables).map(unused -> 1).toArray(), variables, sign, constant);
  }

  /** A new variable that equals a weighted sum. */
  default int total(int[] factors, int[] variables, int min, int max) {
    int total = variable(min, max);
    linear(
        Puzzle.join(factors, new int[] {-1}),
        Puzzle.join(variables, new int[] {total}),
        Sign.EQUAL,
        0);
    return total;
  }
}
