package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Ejection chains: after a first move, each further one mends a constraint that the chain has made
 * worse, until the whole is good enough to keep (Glover, 1996; Davies, Didier and Perron, 2024).
 */
final class CompoundMoves {
  /** No chain is longer than this, however well it pays. */
  private static final int LONGEST = 30;

  private final Assignment assignment;
  private final MoveGenerator moves;
  private final LocalSearchOptions options;
  private final BestMove best;

  // What the chain is for: a violated constraint, or a cell that should reach a target.
  private @Nullable SoftRow origin;
  private @Nullable Cell goal;
  private double target;

  CompoundMoves(Assignment assignment, MoveGenerator moves, LocalSearchOptions options) {
    this.assignment = assignment;
    this.moves = moves;
    this.options = options;
    best = new BestMove(assignment, moves);
  }

  /** Each of these commits a chain whose score is below a threshold, or returns false. */
  boolean tryAny(double threshold) {
    begin(null, null);
    return moves.drawAny() && extend(threshold);
  }

  boolean tryRepair(double threshold) {
    SoftRow violated = assignment.violated(moves.random().nextInt(assignment.violations()));
    begin(violated, null);
    return moves.drawRepair(violated) && extend(threshold);
  }

  boolean tryCheaper(double threshold) {
    Cell costly = moves.drawCostly();
    if (costly == null) {
      return false;
    }
    begin(null, costly.definition instanceof Follower ? costly : null);
    target = moves.cheaperValue(costly);
    return moves.drawToward(costly, target) && extend(threshold);
  }

  private void begin(@Nullable SoftRow violated, @Nullable Cell costly) {
    moves.tick();
    origin = violated;
    goal = costly;
    assignment.steps += 4;
  }

  private boolean extend(double threshold) {
    double before = goal == null ? 0 : goal.value;
    moves.makeAll(moves.cell(), moves.value(), moves.gate());
    boolean demandsGain = moves.random().nextDouble() >= options.patientChains();
    int depth = options.chainLength() * (goal == null ? 1 : 3);
    double previous = Double.NEGATIVE_INFINITY;
    for (int length = 1; ; length++) {
      // A link that pays for itself does not count.
      depth += assignment.score() < previous && depth < LONGEST ? 1 : 0;
      previous = assignment.score();
      boolean isPursuing = goal != null && goal.value == before;
      if (assignment.score() < threshold && !(isPursuing && length < depth && !demandsGain)) {
        assignment.commit();
        return true;
      }
      SoftRow broken = length < depth ? assignment.worsened(moves.random()) : null;
      // An improving cycle has a start from which each of its parts gains (Lin and Kernighan).
      boolean hasGain = assignment.score() - assignment.addedPenalty() < threshold;
      if (broken == null && origin != null && origin.violation >= origin.committedViolation) {
        broken = origin;
        hasGain = true;
      }
      boolean goesOn =
          length < depth
              && (broken != null || isPursuing)
              && (hasGain || !demandsGain || isPursuing)
              && makeBest(broken);
      if (!goesOn) {
        return finish(threshold);
      }
    }
  }

  private boolean finish(double threshold) {
    if (assignment.score() < threshold) {
      assignment.commit();
      return true;
    }
    assignment.rollBack();
    return false;
  }

  /** Makes the best of a few moves that mend a constraint, or without one that serve the goal. */
  private boolean makeBest(@Nullable SoftRow broken) {
    best.clear();
    for (int k = 0;
        k < options.chainSample() && !assignment.isOverdue() && (k < 2 || best.exists());
        k++) {
      best.consider(
          broken != null
              ? moves.drawRepair(broken)
              : moves.drawToward(requireNonNull(goal), target));
    }
    if (best.exists()) {
      best.makeAll();
    }
    return best.exists();
  }
}
