package dev.trestle.search.local;

import java.util.SplittableRandom;

/**
 * Simulated annealing over compound moves, on the cost plus weighted violations. The weights are
 * steered like Lagrange multipliers.
 */
final class WeightedAnnealing implements Strategy {
  /** The temperature and the weights are updated after so many moves. */
  private static final int PERIOD = 50;

  private final Assignment assignment;
  private final CompoundMoves chains;
  private final SplittableRandom random;
  private final Weights weights;
  private final double cooling;
  private final double firstTemperature;
  private double temperature;
  private int untilUpdate;

  /** The first temperature is the heat times a typical change of cost. */
  WeightedAnnealing(Walker walker, Weights weights, double heat) {
    this.weights = weights;
    assignment = walker.assignment;
    chains = walker.chains;
    random = walker.moves.random();
    cooling = walker.options.cooling();
    firstTemperature = heat * weights.costUnit;
  }

  @Override
  public void iterate(double progress) {
    if (--untilUpdate < 0) {
      untilUpdate = PERIOD;
      temperature = firstTemperature * Math.pow(cooling, -progress);
      weights.multiply();
    }
    double threshold =
        -temperature * assignment.objectiveWeight * Math.log(1 - random.nextDouble());
    int kind = random.nextInt(8);
    if (kind < 2 && assignment.violations() > 0) {
      chains.tryRepair(threshold);
    } else if (kind == 2) {
      chains.tryCheaper(threshold);
    } else {
      chains.tryAny(threshold);
    }
  }
}
