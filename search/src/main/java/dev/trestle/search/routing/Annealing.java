package dev.trestle.search.routing;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing over ruins and recreations. The time limit is unknown, so it cools in runs of
 * growing length, each of which starts hot from the best plan.
 */
final class Annealing {
  /** A plan is better only by more than this part of the cost of a detour. */
  private static final double LEAST_GAIN = 1e-7;

  /** How many times hotter a run starts after one that was fruitless. */
  private static final double REHEATING = 6;

  private final RoutingProblem problem;
  private final RoutingOptions options;
  private final SplittableRandom random;
  private final Plan plan;
  private final Penalties penalties;
  private final StringRemoval removal;
  private final GreedyInsertion insertion;
  private double runLength;
  private long stepsLeft;
  private double temperature;
  private double cooling;
  private boolean isReheated;

  /** That of the best plan when the present run began. */
  private double costAtStart = Double.POSITIVE_INFINITY;

  private int @Nullable [] best;
  private double bestCost = Double.POSITIVE_INFINITY;

  /** Builds a first plan by insertion. It need not be feasible. */
  Annealing(RoutingProblem problem, RoutingOptions options, SplittableRandom random) {
    this.problem = problem;
    this.options = options;
    this.random = random;
    plan = new Plan(problem);
    penalties = new Penalties(problem, options);
    removal = new StringRemoval(problem, plan, options, random);
    insertion = new GreedyInsertion(problem, plan, penalties, options, random);
    runLength = (double) options.firstRun() * problem.customers.length;
    insertion.recreate(problem.customers.clone());
    plan.commit();
    keepIfBest();
  }

  /** The successors in the best feasible plan, or null. */
  int @Nullable [] best() {
    return best;
  }

  double bestCost() {
    return bestCost;
  }

  /** Whether one cost is clearly below another. */
  boolean beats(double cost, double other) {
    return cost < other - LEAST_GAIN * problem.proximity.detourCost;
  }

  /** Replaces the best plan. The next run starts from it. */
  void setBest(int @Nullable [] successors, double cost) {
    best = successors;
    bestCost = cost;
  }

  /** Searches for about so many steps of tight loops, and returns how many it took. */
  long run(long steps) {
    while (plan.steps < steps) {
      if (stepsLeft-- == 0) {
        startRun();
      }
      step();
    }
    long taken = plan.steps;
    plan.steps = 0;
    return taken;
  }

  private void startRun() {
    if (best != null) {
      plan.load(best);
    }
    stepsLeft = (long) runLength;
    // A run that has found nothing may not have been hot enough to leave the best plan behind.
    isReheated = !isReheated && bestCost >= costAtStart;
    costAtStart = bestCost;
    double first = options.firstTemperature() * (isReheated ? REHEATING : 1);
    temperature = first * problem.proximity.detourCost;
    cooling = Math.pow(options.lastTemperature() / first, 1 / runLength);
    runLength *= options.growth();
  }

  private void step() {
    double threshold =
        plan.cost()
            + plan.penalty(penalties.prices)
            - temperature * Math.log(1 - random.nextDouble());
    insertion.recreate(removal.ruin());
    keepIfBest();
    if (plan.cost() + plan.penalty(penalties.prices) < threshold) {
      plan.commit();
    } else {
      plan.undo();
    }
    penalties.record(plan);
    temperature *= cooling;
  }

  private void keepIfBest() {
    double cost = plan.cost();
    if (beats(cost, bestCost) && plan.penalty(penalties.prices) == 0 && !plan.hasForbiddenArc()) {
      setBest(plan.next.clone(), cost);
    }
  }
}
