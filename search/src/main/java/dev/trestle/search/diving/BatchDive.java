package dev.trestle.search.diving;

import dev.trestle.real.lp.Ending;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.local.BoundPropagation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One dive. It rounds a batch of the fractional integers, propagates, and solves the LP again. A
 * batch that fails is taken back and tried smaller. A single rounding that fails is turned the
 * other way, and if that fails too, so is the batch before it.
 */
final class BatchDive {
  static final double INTEGRAL = 1e-6;

  /** A point must beat the best by this part of its objective. */
  private static final double LEAST_GAIN = 1e-5;

  /** A batch of several fails if it raises the objective by this part. */
  private static final double GREATEST_RISE = 0.02;

  /** The batch after a failure is so many times smaller. */
  private static final int SHRINKING = 4;

  /** Each batch keeps a basis, so only so many of the last can be taken back. */
  private static final int MAX_LEVELS = 40;

  /** How a dive has ended. */
  enum Result {
    /** The LP's point is whole. */
    WHOLE,
    /** Every choice that it could take back has failed. */
    EXHAUSTED,
    UNFINISHED
  }

  /** A rounding, and how far it moves its integer. */
  private record Move(int variable, double value, boolean up, double distance) {
    Move opposite() {
      return new Move(variable, value, !up, 1 - distance);
    }
  }

  /**
   * A batch that has been taken, with the state before it.
   *
   * @param mark of the bounds
   */
  @SuppressWarnings("ArrayRecordComponent") // Nobody changes the array.
  private record Level(int mark, int[] basis, double objective, List<Move> moves) {}

  private final HeuristicContext context;
  private final ProblemLp lp;
  private final BoundPropagation bounds;
  private final @Nullable Candidate best;
  private final double cutoff;
  private final Deque<Level> levels = new ArrayDeque<>();
  private int batchLimit = Integer.MAX_VALUE;

  /** It starts from the present bounds, and looks only for points that clearly beat the best. */
  BatchDive(
      HeuristicContext context, ProblemLp lp, BoundPropagation bounds, @Nullable Candidate best) {
    this.context = context;
    this.lp = lp;
    this.bounds = bounds;
    this.best = best;
    cutoff =
        best == null
            ? Double.POSITIVE_INFINITY
            : best.objective() - LEAST_GAIN * (1 + Math.abs(best.objective()));
  }

  /**
   * Dives for about so much work.
   *
   * @param batch the greatest part of the fractional integers that one batch rounds
   */
  Result run(RoundingRule rule, double batch, long budget) {
    long end = context.work() + budget;
    while (context.work() < end) {
      lp.follow(bounds);
      double limit = limit();
      Ending ending = lp.solve(limit, end);
      List<Move> moves =
          ending == Ending.OPTIMAL && lp.objective() < limit ? moves(rule, lp.point) : null;
      if (moves != null && moves.isEmpty()) {
        return Result.WHOLE;
      }
      if (ending != Ending.UNFINISHED && !(moves != null && take(moves, batch)) && !backtrack()) {
        return Result.EXHAUSTED;
      }
    }
    return Result.UNFINISHED;
  }

  /** The objective at which the last batch counts as failed. */
  private double limit() {
    Level last = levels.peek();
    if (last == null || last.moves.size() == 1) {
      return cutoff;
    }
    double scale = Math.max(Math.abs(last.objective), best == null ? 0 : cutoff - last.objective);
    return scale > INTEGRAL ? Math.min(cutoff, last.objective + GREATEST_RISE * scale) : cutoff;
  }

  /** Rounds all the integers of a point, each as far as propagation allows, and solves one LP. */
  Result round(RoundingRule rule, double[] point, long budget) {
    for (Move move : moves(rule, point)) {
      if (!tryMove(move)) {
        tryMove(move.opposite());
      }
    }
    for (int j : lp.integers) {
      double value = Math.max(bounds.low(j), Math.min(bounds.high(j), Math.rint(point[j])));
      if (!bounds.tryNarrow(j, value, value)
          && !bounds.tryNarrow(j, value + 1, value + 1)
          && !bounds.tryNarrow(j, value - 1, value - 1)) {
        context.charge(bounds.takeWork());
        return Result.EXHAUSTED;
      }
    }
    return run(rule, 1, budget);
  }

  /** The roundings of all fractional integers, the shortest first. */
  private List<Move> moves(RoundingRule rule, double[] point) {
    List<Move> moves = new ArrayList<>();
    for (int j : lp.integers) {
      double value = point[j];
      if (Math.abs(value - Math.rint(value)) > INTEGRAL
          && value > bounds.low(j)
          && value < bounds.high(j)) {
        boolean up =
            rule.goesUp(
                value,
                context.problem().cost(j),
                best == null ? Double.NaN : best.values()[j],
                context.random().nextDouble());
        moves.add(
            new Move(j, value, up, up ? Math.ceil(value) - value : value - Math.floor(value)));
      }
    }
    moves.sort(Comparator.comparingDouble(Move::distance));
    context.charge(moves.size());
    return moves;
  }

  /** Takes the next batch. Returns false if propagation allows its first move neither way. */
  private boolean take(List<Move> moves, double batch) {
    int size = Math.min(batchLimit, (int) Math.ceil(batch * moves.size()));
    return take(
        new Level(bounds.mark(), lp.basis(), lp.objective(), List.copyOf(moves.subList(0, size))));
  }

  private boolean take(Level level) {
    batchLimit = 2 * level.moves.size();
    if (!tryMove(level.moves.get(0))) {
      return tryMove(level.moves.get(0).opposite());
    }
    levels.push(level);
    if (levels.size() > MAX_LEVELS) {
      levels.removeLast();
    }
    level.moves.subList(1, level.moves.size()).forEach(this::tryMove);
    return true;
  }

  private boolean tryMove(Move move) {
    return move.up
        ? bounds.tryNarrow(move.variable, Math.ceil(move.value), Double.POSITIVE_INFINITY)
        : bounds.tryNarrow(move.variable, Double.NEGATIVE_INFINITY, Math.floor(move.value));
  }

  /** Takes back the last batch, and takes what comes next. Returns false if nothing is left. */
  private boolean backtrack() {
    while (!levels.isEmpty()) {
      Level last = levels.pop();
      bounds.undo(last.mark);
      List<Move> fewer = last.moves.subList(0, Math.max(1, last.moves.size() / SHRINKING));
      if (last.moves.size() > 1
          ? take(new Level(last.mark, last.basis, last.objective, fewer))
          : tryMove(fewer.get(0).opposite())) {
        lp.restore(last.basis);
        return true;
      }
    }
    return false;
  }
}
