package dev.trestle.search.local;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;

/** One network with its point, and the moves on it. */
final class Walker {
  private static final int COST_SAMPLES = 200;

  private enum Kind {
    JUMP,
    WEIGHTING,
    ANNEALING
  }

  /** For each strategy, the weights of the constraints and then that of the objective. */
  private final Map<Kind, double[]> weights = new EnumMap<>(Kind.class);

  private Kind kind = Kind.JUMP;

  final Network network;
  final Assignment assignment;
  final MoveGenerator moves;
  final CompoundMoves chains;
  final LocalSearchOptions options;

  Walker(Network network, SplittableRandom random, LocalSearchOptions options) {
    this.network = network;
    this.options = options;
    assignment = new Assignment(network);
    moves = new MoveGenerator(assignment, random);
    chains = new CompoundMoves(assignment, moves, options);
  }

  /** Starts afresh from some values of the problem's variables. */
  void restart(double[] values) {
    assignment.best().forget();
    assignment.load(values);
    for (Cell decision : network.decisions) {
      decision.anchor = Double.NaN;
    }
  }

  /** Makes the search reluctant to change the decisions that have started from a hint. */
  void anchor(double[] hint) {
    for (int j = 0; j < hint.length; j++) {
      Cell cell = network.cells[j];
      if (cell.value == hint[j] && cell.isDecision()) {
        cell.anchor = cell.value;
      } else if (hint[j] == 1
          && cell.definition instanceof ValueTests.Test test
          && test.integer.isDecision()) {
        test.integer.anchor = test.value;
      }
    }
  }

  /** Puts the weights aside, and takes up those that a strategy had when it last ran. */
  private void switchTo(Kind next, double firstObjectiveWeight) {
    SoftRow[] constraints = network.constraints;
    double[] current = new double[constraints.length + 1];
    Arrays.setAll(
        current, i -> i < constraints.length ? constraints[i].weight : assignment.objectiveWeight);
    weights.put(kind, current);
    double[] saved = next == Kind.JUMP ? null : weights.get(next);
    for (SoftRow constraint : constraints) {
      constraint.weight = saved == null ? 1 : saved[constraint.id];
    }
    assignment.objectiveWeight = saved == null ? firstObjectiveWeight : saved[constraints.length];
    assignment.steps += constraints.length;
    kind = next;
  }

  /** Makes some random moves, however bad. */
  void perturb(int count) {
    for (int k = 0; k < count && !assignment.isOverdue(); k++) {
      chains.tryAny(Double.POSITIVE_INFINITY);
    }
  }

  Strategy feasibilityJump() {
    switchTo(Kind.JUMP, 0);
    return new WeightingSearch(this, new Weights(assignment, options, 0));
  }

  Strategy weighting() {
    double unit = costUnit();
    switchTo(Kind.WEIGHTING, options.objectiveStep() / unit);
    return new WeightingSearch(this, new Weights(assignment, options, unit));
  }

  Strategy annealing(double heat) {
    double unit = costUnit();
    switchTo(Kind.ANNEALING, 2 * options.objectiveStep() / unit);
    return new WeightedAnnealing(this, new Weights(assignment, options, unit), heat);
  }

  /** The median change of cost among random moves that change it. */
  private double costUnit() {
    double[] changes = new double[COST_SAMPLES];
    int found = 0;
    long most = assignment.steps + 50L * Round.BATCH;
    int samples = Math.min(2 * COST_SAMPLES, 20 * network.decisions.length);
    for (int k = 0; k < samples && assignment.steps < most && found < COST_SAMPLES; k++) {
      moves.tick();
      Cell costly = k % 2 == 0 ? null : moves.drawCostly();
      if (costly == null ? moves.drawAny() : moves.drawToward(costly, moves.cheaperValue(costly))) {
        assignment.move(moves.cell(), moves.value());
        changes[found] = Math.abs(assignment.costChange());
        found += changes[found] > 1e-9 ? 1 : 0;
        assignment.rollBack();
      }
    }
    Arrays.sort(changes, 0, found);
    return found > 0
        ? changes[found / 2]
        : Arrays.stream(network.priced).mapToDouble(cell -> Math.abs(cell.cost)).min().orElse(1);
  }
}
