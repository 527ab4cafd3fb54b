package dev.trestle.mediator.search;

import dev.trestle.number.Rational;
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
