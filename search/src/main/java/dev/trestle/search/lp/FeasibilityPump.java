package dev.trestle.search.lp;

import dev.trestle.kernel.LinearForm;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.program.LinearProgram;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Rounds the point of the relaxation, moves to the nearest point that the rows allow, and so on
 * (Fischetti, Glover and Lodi, 2005). The true objective fades out of the distance (Achterberg and
 * Berthold, 2007). Its point is only a suggestion.
 */
public final class FeasibilityPump {
  private static final int MAX_ROUNDS = 60;
  private static final double FADING = 0.8;

  private FeasibilityPump() {}

  /**
   * At the root. Returns the last point, which is whole if it has succeeded within a budget of
   * work.
   */
  public static double[] search(LpPropagator relaxation, long budget) {
    Columns columns = relaxation.columns;
    SplittableRandom random = columns.log.store().random();
    double[] point = relaxation.point.clone();
    double[] objective = new double[point.length];
    LinearForm<LinearProgram.Variable> cost = columns.program.objective();
    cost.addends()
        .forEach(
            addend -> objective[addend.variable().index()] = addend.coefficient().doubleValue());
    double weight =
        Math.sqrt(point.length / Math.max(1e-30, Arrays.stream(objective).map(c -> c * c).sum()));
    long end = columns.log.work() + budget;
    boolean isWhole = false;
    for (int round = 0; round < MAX_ROUNDS && !isWhole && columns.log.work() < end; round++) {
      weight *= FADING;
      double[] costs = new double[point.length];
      for (int j = 0; j < point.length; j++) {
        costs[j] =
            columns.term(j) == Columns.REAL
                ? 0
                : pull(point[j], columns.atRoot(j), random) + weight * objective[j];
      }
      if (relaxation.lp.solveFor(costs) != Ending.OPTIMAL) {
        break;
      }
      relaxation.lp.simplex.readValues(point);
      isWhole =
          IntStream.range(0, point.length)
              .allMatch(
                  j ->
                      columns.term(j) == Columns.REAL
                          || Math.abs(point[j] - Math.rint(point[j])) < LpPropagator.INTEGRAL);
    }
    relaxation.lp.reload();
    return point;
  }

  /**
   * The cost that draws an integer to a bound that it rounds to. A random threshold breaks cycles.
   */
  private static double pull(double value, Interval range, SplittableRandom random) {
    double rounded = Math.floor(value + 0.05 + 0.45 * (random.nextDouble() + random.nextDouble()));
    return rounded <= range.low() ? 1 : rounded >= range.high() ? -1 : 0;
  }
}
