package dev.trestle.benchmarks;

import org.chocosolver.solver.Model;
import org.chocosolver.solver.search.strategy.Search;
import org.chocosolver.solver.variables.IntVar;

/** queens.toy and costas.toy for Choco, with the same constraints and the same search order. */
public final class ChocoModels {
  private ChocoModels() {}

  /** Prints the number of solutions of the problem with the given name and size. */
  public static void main(String[] arguments) {
    System.out.println(count(arguments[0], Integer.parseInt(arguments[1])));
  }

  static long count(String problem, int size) {
    Model model = new Model();
    IntVar[] marks = model.intVarArray("x", size, 1, size, false);
    if (problem.equals("queens")) {
      queens(model, marks);
    } else {
      costas(model, marks);
    }
    model.getSolver().setSearch(Search.inputOrderLBSearch(marks));
    long solutions = 0;
    while (model.getSolver().solve()) {
      solutions++;
    }
    return solutions;
  }

  private static void queens(Model model, IntVar[] queens) {
    for (int i = 0; i < queens.length; i++) {
      for (int j = i + 1; j < queens.length; j++) {
        model.arithm(queens[i], "!=", queens[j]).post();
        model.arithm(queens[i], "!=", queens[j], "+", j - i).post();
        model.arithm(queens[i], "!=", queens[j], "-", j - i).post();
      }
    }
  }

  private static void costas(Model model, IntVar[] marks) {
    int size = marks.length;
    // "FC" prunes a value once it is taken, as Trestle's all_different does.
    model.allDifferent(marks, "FC").post();
    for (int distance = 1; distance < size; distance++) {
      IntVar[] gaps = model.intVarArray("gap" + distance, size - distance, 1, 2 * size, false);
      for (int i = 0; i < gaps.length; i++) {
        model
            .scalar(
                new IntVar[] {gaps[i], marks[i], marks[i + distance]},
                new int[] {1, 1, -1},
                "=",
                size)
            .post();
      }
      model.allDifferent(gaps, "FC").post();
    }
  }
}
