package dev.trestle.benchmarks.puzzles;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A problem that is stated once, for whichever solver is to be timed. */
public final class Puzzle {
  enum Task {
    COUNT,
    SATISFY,
    MINIMIZE
  }

  /** What to search. The objective counts only when minimising. */
  static final class Goal {
    final Task task;
    final int[] decisions;
    final int objective;

    Goal(Task task, int[] decisions, int objective) {
      this.task = task;
      this.decisions = decisions;
      this.objective = objective;
    }
  }

  private final String name;
  private final Function<Builder, Goal> statement;

  Puzzle(String name, Function<Builder, Goal> statement) {
    this.name = name;
    this.statement = statement;
  }

  public String name() {
    return name;
  }

  static int[] join(int[]... parts) {
    return Arrays.stream(parts).flatMapToInt(IntStream::of).toArray();
  }

  String solve(Builder builder, boolean free) {
    return builder.solve(statement.apply(builder), free);
  }

  /** The input of {@code puzzle.pl}. */
  public String inProlog() {
    return solve(new PrologBuilder(), false);
  }

  /**
   * Takes the solver, "fixed" or "free", and the name of a puzzle. Prints the count or the optimum.
   */
  public static void main(String[] arguments) {
    Puzzle puzzle =
        Stream.of(Suites.PAIR, Suites.CLASSICS, Suites.FREE)
            .flatMap(List::stream)
            .filter(candidate -> candidate.name.equals(arguments[2]))
            .findFirst()
            .orElseThrow();
    System.out.println(
        puzzle.solve(
            arguments[0].equals("Choco") ? new ChocoBuilder() : new TrestleBuilder(),
            arguments[1].equals("free")));
  }
}
