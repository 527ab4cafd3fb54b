package dev.trestle.benchmarks.puzzles;

import dev.trestle.Globals;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** States a puzzle through Trestle's Java API. */
final class TrestleBuilder implements Builder {
  private final Model model = new Model();
  private final List<IntVar> all = new ArrayList<>();

  private List<IntVar> named(int[] numbers) {
    return IntStream.of(numbers).mapToObj(all::get).toList();
  }

  private static List<IntExpr> constants(int[] values) {
    return IntStream.of(values).mapToObj(IntExpr::of).toList();
  }

  @Override
  public int variable(int min, int max) {
    all.add(model.intVar("x", min, max));
    return all.size() - 1;
  }

  @Override
  public void linear(int[] factors, int[] variables, Sign sign, int constant) {
    IntExpr sum = Globals.scalarProduct(constants(factors), named(variables));
    model.post(
        switch (sign) {
          case EQUAL -> sum.eq(constant);
          case AT_MOST -> sum.le(constant);
          case DIFFERENT -> sum.ne(constant);
        });
  }

  @Override
  public void allDifferent(int[] variables) {
    model.post(Globals.allDifferent(named(variables)));
  }

  @Override
  public void distance(int x, int y, int result) {
    model.post(all.get(x).minus(all.get(y)).abs().eq(all.get(result)));
  }

  @Override
  public void product(int x, int y, int result) {
    model.post(all.get(x).times(all.get(y)).eq(all.get(result)));
  }

  @Override
  public void occurrences(int value, int[] variables, int result) {
    model.post(Globals.exactly(IntExpr.of(value), named(variables), all.get(result)));
  }

  @Override
  public void element(int index, int[] table, int result) {
    model.post(Globals.element(all.get(index), constants(table), all.get(result)));
  }

  @Override
  public void precedes(int x, int gap, int y, int flag) {
    model.post(all.get(x).plus(gap).le(all.get(y)).iff(all.get(flag).eq(1)));
  }

  @Override
  public String solve(Puzzle.Goal goal, boolean free) {
    if (!free) {
      model.branchOn(named(goal.decisions));
    }
    return switch (goal.task) {
      case COUNT -> Long.toString(model.count());
      case SATISFY -> Boolean.toString(model.solve().solution().isPresent());
      case MINIMIZE -> model.minimize(all.get(goal.objective)).objective().orElseThrow().toString();
    };
  }
}
