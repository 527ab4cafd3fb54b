package dev.trestle.benchmarks;

import dev.trestle.IntExpr;
import dev.trestle.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * Simulates many cores that search on their own with different seeds. It records runs on one
 * thread, and works out the best that so many draws from them give on average. The runs are limited
 * by work, so the table is the same on any machine.
 */
final class SeedTable {
  private static final List<Integer> CORES = List.of(1, 2, 16, 256);

  /**
   * The cost that the gaps refer to is the least of all runs, and of one this many times as long.
   */
  private static final int LONG_RUN = 16;

  private SeedTable() {}

  static void print() {
    long runs = setting("RUNS", 256);
    long work = setting("WORK", 50_000_000);
    System.out.printf(
        Locale.ROOT, "%nA simulation, from %d recorded runs of %,d units of work.%n", runs, work);
    List<String> titles = new ArrayList<>(List.of("Model", "Least cost known"));
    CORES.forEach(cores -> titles.add("Gap on " + cores + ", %"));
    ResultTable table = new ResultTable(titles.toArray(String[]::new));
    for (PlanningModel problem : PlanningModel.values()) {
      // Run 0 is the long one.
      double[] costs =
          LongStream.rangeClosed(0, runs)
              .parallel()
              .mapToDouble(seed -> cost(problem, seed, seed == 0 ? LONG_RUN * work : work))
              .toArray();
      double least = DoubleStream.of(costs).min().orElseThrow();
      double[] gaps =
          DoubleStream.of(costs)
              .skip(1)
              .map(cost -> Double.isFinite(cost) ? 100 * (cost - least) / cost : 100)
              .sorted()
              .toArray();
      List<Object> cells = new ArrayList<>();
      cells.add(problem.name().toLowerCase(Locale.ROOT));
      cells.add(Double.isFinite(least) ? String.valueOf(Math.round(least)) : "none");
      CORES.forEach(cores -> cells.add(expectedLeast(gaps, cores)));
      table.row(cells.toArray());
    }
  }

  private static long setting(String variable, long otherwise) {
    String text = System.getenv(variable);
    return text == null ? otherwise : (long) Double.parseDouble(text);
  }

  /** Infinite without a solution. */
  private static double cost(PlanningModel problem, long seed, long work) {
    Model model = new Model();
    IntExpr cost = problem.post(model);
    model.setSeed(seed);
    model.setWorkLimit(work);
    return model
        .minimize(cost)
        .objective()
        .map(Number::doubleValue)
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The mean of the least of so many draws, with replacement, from values in rising order. */
  static double expectedLeast(double[] sorted, int draws) {
    double mean = 0;
    for (int k = 0; k < sorted.length; k++) {
      double noneBefore = Math.pow(1 - (double) k / sorted.length, draws);
      double noneUpTo = Math.pow(1 - (k + 1.0) / sorted.length, draws);
      mean += sorted[k] * (noneBefore - noneUpTo);
    }
    return mean;
  }
}
