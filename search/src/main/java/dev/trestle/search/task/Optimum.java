package dev.trestle.search.task;

import dev.trestle.kernel.LimitReached;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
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

  /** Runs a search that fills an incumbent, and says what that has established. */
  public static Optimum seek(SharedIncumbent incumbent, Runnable search) {
    Optimum least;
    try {
      search.run();
      least = conclusion(incumbent);
      if (least.kind == Kind.OPEN) {
        incumbent
            .statistics()
            .giveUp("some non-linear constraints could be neither solved nor refuted");
      }
      if (least.bound != null) {
        incumbent.raiseBound(least.bound);
      }
    } catch (LimitReached limit) {
      Score best = incumbent.score();
      least = new Optimum(Kind.INTERRUPTED, best == null ? null : best.value(), incumbent.bound());
    }
    return incumbent.maximizes() ? least.negate() : least;
  }

  private static Optimum conclusion(SharedIncumbent incumbent) {
    Summary summary = incumbent.summary();
    Score best = incumbent.score();
    if (summary.unbounded()) {
      return new Optimum(Kind.UNBOUNDED, null, null);
    }
    Witness.Value value = best == null ? null : best.value();
    if (summary.openBound()
        < (value == null ? Double.POSITIVE_INFINITY : Interval.enclosing(value.high()).high())) {
      return new Optimum(
          Kind.OPEN,
          value,
          Double.isFinite(summary.openBound())
              ? Rounding.exactly(summary.openBound())
              : incumbent.bound());
    }
    if (best == null) {
      return new Optimum(Kind.INFEASIBLE, null, null);
    }
    return new Optimum(
        best.attained() ? Kind.OPTIMAL : Kind.NOT_ATTAINED,
        value,
        summary.plus(Summary.enclosedFrom(best.value().low())).enclosedBound());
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
