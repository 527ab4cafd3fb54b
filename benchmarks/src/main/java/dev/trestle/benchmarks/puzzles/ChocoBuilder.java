package dev.trestle.benchmarks.puzzles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.SettingsBuilder;
import org.chocosolver.solver.Solver;
import org.chocosolver.solver.search.strategy.BlackBoxConfigurator;
import org.chocosolver.solver.search.strategy.Search;
import org.chocosolver.solver.variables.IntVar;

/**
 * States a puzzle for Choco, with its production settings and its special forms where it has any.
 */
final class ChocoBuilder implements Builder {
  private final Model model = new Model(SettingsBuilder.prod());
  private final List<IntVar> all = new ArrayList<>();

  private IntVar[] named(int[] numbers) {
    return IntStream.of(numbers).mapToObj(all::get).toArray(IntVar[]::new);
  }

  @Override
  public int variable(int min, int max) {
    all.add(min == 0 && max == 1 ? model.boolVar() : model.intVar(min, max));
    return all.size() - 1;
  }

  @Override
  public void linear(int[] factors, int[] variables, Sign sign, int constant) {
    String operator = sign == Sign.EQUAL ? "=" : sign == Sign.AT_MOST ? "<=" : "!=";
    if (Arrays.equals(factors, new int[] {1, -1})) {
      model.arithm(all.get(variables[0]), operator, all.get(variables[1]), "+", constant).post();
    } else {
      model.scalar(named(variables), factors, operator, constant).post();
    }
  }

  @Override
  public void allDifferent(int[] variables) {
    model.allDifferent(named(variables), "FC").post();
  }

  @Override
  public void distance(int x, int y, int result) {
    model.distance(all.get(x), all.get(y), "=", all.get(result)).post();
  }

  @Override
  public void product(int x, int y, int result) {
    model.times(all.get(x), all.get(y), all.get(result)).post();
  }

  @Override
  public void occurrences(int value, int[] variables, int result) {
    model.count(value, named(variables), all.get(result)).post();
  }

  @Override
  public void element(int index, int[] table, int result) {
    model.element(all.get(result), table, all.get(index), 1).post();
  }

  @Override
  public void precedes(int x, int gap, int y, int flag) {
    model.reifyXltYC(all.get(x), all.get(y), 1 - gap, all.get(flag).asBoolVar());
  }

  @Override
  public String solve(Puzzle.Goal goal, boolean free) {
    Solver solver = model.getSolver();
    boolean minimizes = goal.task == Puzzle.Task.MINIMIZE;
    if (minimizes) {
      model.setObjective(Model.MINIMIZE, all.get(goal.objective));
    }
    if (free) {
      (minimizes ? BlackBoxConfigurator.forCOP() : BlackBoxConfigurator.forCSP()).make(model);
    } else {
      solver.setSearch(Search.inputOrderLBSearch(named(goal.decisions)));
    }
    if (goal.task == Puzzle.Task.SATISFY) {
      return Boolean.toString(solver.solve());
    }
    long solutions = 0;
    while (solver.solve()) {
      solutions++;
    }
    return minimizes ? solver.getBestSolutionValue().toString() : Long.toString(solutions);
  }
}
