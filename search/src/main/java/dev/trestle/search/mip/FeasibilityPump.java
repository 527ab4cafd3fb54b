package dev.trestle.search.mip;

import dev.trestle.kernel.LinearForm;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.LpPropagator;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The feasibility pump (Fischetti, Glover and Lodi, 2005), for a first solution. It rounds the LP
 * point, solves for the nearest point that the rows allow, and repeats. The true objective fades
 * out of that distance (the objective pump of Achterberg and Berthold, 2007). The learner then
 * rounds the last point, and repairs it if need be.
 */
final class FeasibilityPump extends LpHeuristic {
  /** Keeps the norm of an objective that is zero from being so. */
  private static final double LEAST_SQUARES = 1e-30;

  /** The threshold for rounding up is random, and at least this far from 0 and from 1. */
  private static final double MARGIN = 0.05;

  FeasibilityPump(Context context) {
    super("pump", context);
  }

  @Override
  public double share() {
    return hasSolution() || hasUnboundedIntegers() ? 0 : options.pumpTurns();
  }

  @Override
  void search(long budget) {
    roundToward(pump(budget));
  }

  /** Returns the last point, which is whole if it has succeeded within the budget. */
  double[] pump(long budget) {
    double[] point = relaxation.point.clone();
    double[] objective = new double[point.length];
    for (LinearForm.Addend<Variable> addend : columns.program.objective().addends()) {
      objective[addend.variable().index()] = addend.coefficient().doubleValue();
    }
    double squares = Arrays.stream(objective).map(cost -> cost * cost).sum();
    // At first the objective has about the norm of the distance.
    double weight = Math.sqrt(point.length / Math.max(LEAST_SQUARES, squares));
    long end = log.work() + budget;
    for (int round = 0; round < options.pumpRounds() && log.work() < end; round++) {
      weight *= options.pumpFading();
      double[] costs = new double[point.length];
      for (int j = 0; j < point.length; j++) {
        costs[j] = columns.term(j) == Columns.REAL ? 0 : pull(j, point[j]) + weight * objective[j];
      }
      if (relaxation.lp.solveFor(costs) != Ending.OPTIMAL) {
        break;
      }
      relaxation.lp.simplex().readValues(point);
      if (isWhole(point)) {
        break;
      }
    }
    relaxation.lp.reload();
    return point;
  }

  private boolean isWhole(double[] point) {
    return IntStream.range(0, point.length)
        .filter(j -> columns.term(j) != Columns.REAL)
        .allMatch(j -> Math.abs(point[j] - Math.rint(point[j])) < LpPropagator.INTEGRAL);
  }

  /** The cost that draws an integer to the bound that it rounds to. Chance breaks cycles. */
  private double pull(int column, double value) {
    SplittableRandom random = log.store().random();
    double shift = MARGIN + (0.5 - MARGIN) * (random.nextDouble() + random.nextDouble());
    double rounded = Math.floor(value + shift);
    Interval range = columns.atRoot(column);
    return rounded <= range.low() ? 1 : rounded >= range.high() ? -1 : 0;
  }
}
