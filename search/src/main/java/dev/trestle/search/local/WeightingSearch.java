package dev.trestle.search.local;

import java.util.SplittableRandom;

/**
 * Feasibility jump: takes the best of some moves that mend violated constraints, and at a local
 * minimum raises the weights of those (Luteberget and Sartor, 2023; Lin, Zou and Cai, 2024). Once
 * there is a solution, the objective is one more constraint, which is never quite satisfied.
 */
final class WeightingSearch implements Strategy {
  /** A score below this is more than a rounding error. */
  private static final double IMPROVEMENT = -1e-7;

  /** With more violated constraints than this, a smaller sample is good enough. */
  private static final int MANY = 50;

  /** A feasible point that is a local minimum so often in a row is left by force. */
  private static final int STUCK = 10;

  private final Assignment assignment;
  private final MoveGenerator moves;
  private final CompoundMoves chains;
  private final SplittableRandom random;
  private final LocalSearchOptions options;
  private final Weights weights;
  private final BestMove best;
  private int feasibleFor;

  WeightingSearch(Walker walker, Weights weights) {
    this.weights = weights;
    assignment = walker.assignment;
    moves = walker.moves;
    chains = walker.chains;
    options = walker.options;
    random = moves.random();
    best = new BestMove(assignment, moves);
  }

  @Override
  public void iterate(double progress) {
    int violations = assignment.violations();
    sample(violations);
    if (best.score() < IMPROVEMENT) {
      takeBest();
      return;
    }
    for (int k = 0; k < options.chains() && !assignment.isOverdue(); k++) {
      if (violations > 0 ? chains.tryRepair(IMPROVEMENT) : chains.tryCheaper(IMPROVEMENT)) {
        return;
      }
    }
    weights.add(random);
    feasibleFor = violations == 0 ? feasibleFor + 1 : 0;
    if (!best.exists()) {
      chains.tryAny(-IMPROVEMENT);
    } else if (best.score() <= -IMPROVEMENT || feasibleFor > STUCK) {
      feasibleFor = 0;
      takeBest();
    }
  }

  private void sample(int violations) {
    moves.tick();
    best.clear();
    int least = violations > MANY ? options.sample() / 4 : options.sample();
    for (int k = 0; k < least || (k < options.sample() && best.score() >= IMPROVEMENT); k++) {
      if (k > 0 && assignment.isOverdue()) {
        return;
      }
      if (violations > 0 && (weights.costUnit == 0 || k % 4 != 3)) {
        best.consider(moves.drawRepair(assignment.violated(random.nextInt(violations))));
      } else {
        Cell costly = moves.drawCostly();
        best.consider(costly != null && moves.drawToward(costly, moves.cheaperValue(costly)));
      }
    }
  }

  private void takeBest() {
    Cell moved = best.make();
    assignment.commit();
    moves.forbid(moved, random.nextInt(options.tenure() + 1));
  }
}
