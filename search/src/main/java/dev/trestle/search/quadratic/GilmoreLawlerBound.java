package dev.trestle.search.quadratic;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The bound of Gilmore (1962) and Lawler (1963). Each product is split between its two variables. A
 * variable then costs at least the least that its parts add up to while it is 1, and those costs
 * make a linear objective. The split is fitted to the root by subgradient steps (Caprara, Pisinger
 * and Toth, 1999), which for a knapsack tends to the bound of the first level of the RLT. For
 * one-hot rows, a {@link OneHotAscent} does that first.
 */
final class GilmoreLawlerBound implements SubcubeBound {
  /** The step is halved after so many without a better bound. */
  private static final int PATIENCE = 12;

  private static final double LEAST_STEP = 0.01;
  private static final int MAX_STEPS = 600;

  private final OneHotAscent objective;
  private final RowRelaxation relaxation;
  private final LongConsumer work;
  private final double[] linear;
  private final double[][] weights;

  /** The two parts of a product add up to its weight. They are infinite if it must be zero. */
  private double[][] parts;

  private final double[] costs;

  // The subgradient method.
  private double[][] bestParts;
  private double bestBound = Double.NEGATIVE_INFINITY;
  private double stepSize = 1;
  private int steps;
  private int failures;

  /** The work is told in steps of inner loops. */
  GilmoreLawlerBound(BinaryQuadratic program, RowRelaxation relaxation, LongConsumer work) {
    this.relaxation = relaxation;
    this.work = work;
    objective = new OneHotAscent(program, work);
    linear = objective.linear;
    weights = objective.weights;
    parts = halves();
    bestParts = parts;
    costs = new double[program.size()];
  }

  private double[][] halves() {
    double[][] halves = new double[linear.length][linear.length];
    for (int j = 0; j < linear.length; j++) {
      for (int k = 0; k < linear.length; k++) {
        halves[j][k] = objective.excludes[j][k] ? Double.POSITIVE_INFINITY : weights[j][k] / 2;
      }
    }
    return halves;
  }

  @Override
  public double evaluate(Subcube node, double cutoff, double[] reduced) {
    return evaluate(node, reduced, null);
  }

  /** The points get the solution of each variable's own problem, and last that of the outer one. */
  private double evaluate(Subcube node, double[] reduced, double @Nullable [][] points) {
    int[] free = relaxation.free;
    int[] ones = node.variablesAt(1);
    double fixed = objective.constant;
    for (int j : ones) {
      fixed += linear[j] + sum(weights[j], ones) / 2;
    }
    for (int a = 0; a < free.length; a++) {
      double[] own = parts[free[a]];
      for (int b = 0; b < free.length; b++) {
        costs[b] = own[free[b]];
      }
      costs[a] = Double.POSITIVE_INFINITY;
      reduced[a] =
          linear[free[a]]
              + sum(weights[free[a]], ones)
              + relaxation.minimize(costs, a, points == null ? null : points[a]);
    }
    work.accept(
        (free.length + 1L) * (5L * relaxation.size() + ones.length)
            + (long) ones.length * ones.length);
    return fixed
        + relaxation.minimize(reduced, -1, points == null ? null : points[free.length])
        - RowRelaxation.ROUNDING * objective.magnitude;
  }

  private static double sum(double[] values, int[] places) {
    double sum = 0;
    for (int place : places) {
      sum += values[place];
    }
    return sum;
  }

  @Override
  public double urgency(int place, double[] reduced) {
    return Math.abs(reduced[place]);
  }

  @Override
  public boolean improve(Subcube root, double target) {
    if (objective.improve()) {
      return true;
    }
    if (steps == 0) {
      parts = halves();
      bestParts = parts;
    }
    int count = relaxation.free.length;
    double[][] points = new double[count + 1][count];
    double bound = evaluate(root, new double[count], points);
    if (bound > bestBound) {
      bestBound = bound;
      bestParts = Arrays.stream(parts).map(double[]::clone).toArray(double[][]::new);
      failures = 0;
    } else if (++failures % PATIENCE == 0) {
      stepSize /= 2;
    }
    double squares = move(points, 0);
    work.accept(15L * count * count);
    if (bound >= target || !(squares > 0) || stepSize < LEAST_STEP || ++steps > MAX_STEPS) {
      parts = bestParts;
      return false;
    }
    move(points, stepSize * (target - bound) / squares);
    return true;
  }

  /** Moves the split along the subgradient, and returns the square of that's length. */
  private double move(double[][] points, double step) {
    int[] free = relaxation.free;
    double[] outer = points[free.length];
    double squares = 0;
    for (int a = 0; a < free.length; a++) {
      for (int b = 0; b < a; b++) {
        int j = free[a];
        int k = free[b];
        double slope = outer[a] * points[a][b] - outer[b] * points[b][a];
        if (Math.abs(slope) > 0 && parts[j][k] < Double.POSITIVE_INFINITY) {
          squares += slope * slope;
          // No part grows past this, so that their roundings cannot add up.
          double limit = objective.magnitude / linear.length + Math.abs(weights[j][k]);
          parts[j][k] = Math.max(-limit, Math.min(limit, parts[j][k] + step * slope));
          parts[k][j] = weights[j][k] - parts[j][k];
        }
      }
    }
    return squares;
  }
}
