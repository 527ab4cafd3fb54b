package dev.trestle.mediator.search;

import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import org.jspecify.annotations.Nullable;

/**
 * How an optimisation ended.
 *
 * @param value the objective at the best solution, or its limit if it is not attained
 * @param bound no solution is better than this; null if nothing is known
 */
public record Optimum(Kind kind, Witness.@Nullable Value value, @Nullable Rational bound) {
  Optimum negate() {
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
