package dev.trestle.search.quadratic;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * Rewrites an objective so that its constant holds most of its optimum. While a variable is 1, just
 * one of its products with a one-hot row is, so any amount may move from all those to the variable.
 * Likewise any may move from the variables of a row to the constant. No solution changes its cost.
 *
 * <p>That is dual ascent on the first level of the RLT (Adams and Johnson, 1994). Moving just the
 * least weight soon stalls, so the amounts are those of Sinkhorn's scaling, at a falling
 * temperature.
 */
final class OneHotAscent {
  /** The temperature starts at the mean weight, and is halved for each stage. */
  private static final int STAGES = 9;

  private static final int SWEEPS_PER_STAGE = 30;

  /** No more than so many temperatures move at once, since sums may have underflowed. */
  private static final double MAX_MOVE = 20;

  // The objective is the constant, the linear terms, and each product once with its weight.
  double constant;
  final double[] linear;
  final double[][] weights;

  /** No sum of the sizes of those has ever been greater, so it bounds their rounding errors. */
  double magnitude;

  /** By two variables, whether they share a row, so that their product is zero. */
  final boolean[][] excludes;

  private final List<int[]> rows;

  /** By two variables, {@code exp(-weight / temperature)}. These only steer. */
  private final double[][] masses;

  private final LongConsumer work;
  private double temperature;
  private int sweeps;

  /** The work is told in steps of inner loops. */
  OneHotAscent(BinaryQuadratic program, LongConsumer work) {
    this.work = work;
    int size = program.size();
    constant = program.objective.constant;
    linear = program.objective.slopes(size);
    weights = program.objective.matrix(size, 1);
    magnitude = program.objective.magnitude;
    temperature = program.objective.meanCoefficient();
    rows =
        program.constraints.stream()
            .filter(QuadraticFunction::isOneHot)
            .map(row -> row.variables)
            .toList();
    excludes = new boolean[size][size];
    masses = new double[size][size];
    for (int[] row : rows) {
      for (int j : row) {
        Arrays.stream(row).forEach(k -> excludes[j][k] = true);
      }
    }
    boolean coversAll = IntStream.range(0, size).allMatch(j -> excludes[j][j]);
    sweeps = coversAll && temperature > 0 ? 0 : STAGES * SWEEPS_PER_STAGE;
  }

  /** Makes one sweep, unless all have been made. Returns whether it has. */
  boolean improve() {
    if (sweeps == STAGES * SWEEPS_PER_STAGE) {
      return false;
    }
    if (sweeps++ % SWEEPS_PER_STAGE == 0) {
      cool();
    }
    for (int j = 0; j < linear.length; j++) {
      for (int[] row : rows) {
        moveToVariable(j, row);
      }
      work.accept(4L * linear.length + 60L * rows.size());
    }
    rows.forEach(this::moveToConstant);
    return true;
  }

  private void cool() {
    temperature /= 2;
    for (int j = 0; j < linear.length; j++) {
      for (int k = 0; k < linear.length; k++) {
        masses[j][k] =
            excludes[j][k] ? 0 : Math.exp(Math.min(MAX_MOVE, -weights[j][k] / temperature));
      }
    }
    work.accept(20L * linear.length * linear.length);
  }

  private static double limited(double move) {
    return Math.max(-MAX_MOVE, Math.min(MAX_MOVE, move));
  }

  /** Makes the masses of the products add up to that of the variable. */
  private void moveToVariable(int j, int[] row) {
    double sum = 0;
    for (int k : row) {
      sum += masses[j][k];
    }
    if (!(sum > 0 && Double.isFinite(sum)) || Arrays.binarySearch(row, j) >= 0) {
      return;
    }
    double move = limited((-Math.log(sum) - linear[j] / temperature) / 2);
    double factor = Math.exp(move);
    double amount = move * temperature;
    linear[j] += amount;
    magnitude += Math.abs(amount) * (row.length + 1);
    for (int k : row) {
      weights[j][k] -= amount;
      weights[k][j] = weights[j][k];
      masses[j][k] *= factor;
      masses[k][j] = masses[j][k];
    }
  }

  /** Makes the masses of the variables of a row add up to 1. */
  private void moveToConstant(int[] row) {
    double least = Arrays.stream(row).mapToDouble(j -> linear[j]).min().orElse(0);
    double sum =
        Arrays.stream(row).mapToDouble(j -> Math.exp((least - linear[j]) / temperature)).sum();
    double amount = least - temperature * Math.log(Math.max(1, sum));
    constant += amount;
    magnitude += Math.abs(amount) * (row.length + 1);
    Arrays.stream(row).forEach(j -> linear[j] -= amount);
  }
}
