package dev.trestle.mediator.search;

import dev.trestle.kernel.LimitReached;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.Tally;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.search.Witness;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an optimisation ended.
 *
 * @param value the objective at the best solution, or its limit if it is not attained
 * @param bound no solution is better than this; null if nothing is known
 */
public record Optimum(Kind kind, Witness.@Nullable Value value, @Nullable Rational bound) {
  /** The distance from a value to a bound, relative to the larger of their magnitudes. */
  public static double gap(Rational value, Rational bound) {
    return value.equals(bound)
        ? 0
        : value
            .subtract(bound)
            .abs()
            .divide(Collections.max(List.of(value.abs(), bound.abs())))
            .doubleValue();
  }

  /** Runs a search that fills a board, and says what that has established. */
  public static Optimum seek(Board board, Runnable search) {
    Optimum least;
    try {
      search.run();
      least = conclusion(board);
      if (least.bound != null) {
        board.raiseBound(least.bound);
      }
    } catch (LimitReached limit) {
      Score best = board.score();
      least = new Optimum(Kind.INTERRUPTED, best == null ? null : best.value(), board.bound());
    }
    return board.maximizes() ? least.negate() : least;
  }

  private static Optimum conclusion(Board board) {
    Tally tally = board.tally();
    Score best = board.score();
    if (tally.unbounded()) {
      return new Optimum(Kind.UNBOUNDED, null, null);
    }
    Witness.Value value = best == null ? null : best.value();
    if (tally.openBound()
        < (value == null ? Double.POSITIVE_INFINITY : Interval.enclosing(value.high()).high())) {
      return new Optimum(
          Kind.OPEN,
          value,
          Double.isFinite(tally.openBound()) ? Rounding.exactly(tally.openBound()) : board.bound());
    }
    if (best == null) {
      return new Optimum(Kind.INFEASIBLE, null, null);
    }
    return new Optimum(
        best.attained() ? Kind.OPTIMAL : Kind.NOT_ATTAINED,
        value,
        tally.plus(Tally.enclosedFrom(best.value().low())).enclosedBound());
  }

  private Optimum negate() {
    return new Optimum(
        kind,
        value == null ? null : new Witness.Value(value.high().negate(), value.low().negate()),
        bound == null ? null : bound.negate());
  }

  /** What was established. */
  public enum Kind {
    /** The best solution is optimal: exactly if the bound is its value, else within a tight gap. */
    OPTIMAL,
    NOT_ATTAINED,
    UNBOUNDED,
    INFEASIBLE,
    /** The search ended without a proof. There may be a best solution so far. */
    OPEN,
    /** Like OPEN, because of the time limit or a cancellation. */
    INTERRUPTED
  }
}
