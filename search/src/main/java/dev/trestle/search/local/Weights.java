package dev.trestle.search.local;

import java.util.SplittableRandom;

/**
 * Changes the weights of the constraints and of the objective, so that a walk keeps crossing the
 * border of the feasible region.
 */
final class Weights {
  /** After so many updates without a feasible point, the objective starts to give way. */
  private static final int PATIENCE = 20;

  /** No more violated constraints than this are raised at once, or hasten the relief. */
  private static final int MAX_RAISED = 200;

  private static final int MAX_RELIEVING = 30;

  /** Weights are halved when so much has been added for each constraint. */
  private static final int MEMORY = 30;

  /** The weight of a typical change of cost stays between these. */
  private static final double LIGHTEST = 1e-4;

  private static final double HEAVIEST = 1e6;

  /** A typical change of cost, or 0 while the objective is ignored. */
  final double costUnit;

  private final Assignment assignment;
  private final LocalSearchOptions options;
  private double added;
  private int infeasibleFor;

  Weights(Assignment assignment, LocalSearchOptions options, double costUnit) {
    this.assignment = assignment;
    this.options = options;
    this.costUnit = costUnit;
  }

  /** Adds to the weights of what is violated, or of the objective if nothing is. */
  void add(SplittableRandom random) {
    int violations = assignment.violations();
    int raised = Math.min(violations, MAX_RAISED);
    for (int k = 0; k < raised; k++) {
      assignment.violated(raised < violations ? random.nextInt(violations) : k).weight++;
    }
    assignment.steps += raised / 2;
    added += raised;
    if (costUnit > 0) {
      assignment.objectiveWeight += violations == 0 ? options.objectiveStep() / costUnit : 0;
      steerObjective(options.relief());
    }
    if (added > MEMORY * (assignment.network.constraints.length + 10.0)) {
      shrink(0.5);
      added /= 2;
    }
  }

  /** Multiplies the weights of what is violated, or of the objective if nothing is. */
  void multiply() {
    for (int k = 0; k < assignment.violations(); k++) {
      SoftRow violated = assignment.violated(k);
      violated.weight = Math.min(violated.weight * (1 + options.weightGrowth()), Cell.HUGE);
    }
    assignment.steps += assignment.violations() / 2;
    steerObjective(options.weightGrowth() / 5);
  }

  private void steerObjective(double growth) {
    infeasibleFor = assignment.violations() == 0 ? 0 : infeasibleFor + 1;
    if (infeasibleFor == 0) {
      assignment.objectiveWeight *= 1 + growth;
    } else if (infeasibleFor > PATIENCE) {
      double relief = 1 + options.relief() * Math.min(assignment.violations(), MAX_RELIEVING);
      assignment.objectiveWeight =
          Math.max(assignment.objectiveWeight / relief, LIGHTEST / costUnit);
    }
    if (assignment.objectiveWeight * costUnit > HEAVIEST) {
      shrink(0.01);
    }
  }

  /** Scales all weights down, but none below 1. */
  private void shrink(double factor) {
    for (SoftRow constraint : assignment.network.constraints) {
      constraint.weight = Math.max(1, constraint.weight * factor);
    }
    assignment.objectiveWeight *= factor;
    assignment.steps += assignment.network.constraints.length / 2;
  }
}
