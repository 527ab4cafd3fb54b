package dev.trestle.mediator.parallel;

import static java.util.Objects.requireNonNull;

import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How good a solution is. Less is better, so an objective that is maximised is negated.
 *
 * @param attained false if the value is a limit that solutions only approach
 */
public record Score(Witness.Value value, boolean attained) implements Serializable {
  /** What every solution scores if there is no objective. */
  public static final Score ANY = exactly(Rational.ZERO);

  public static Score exactly(Rational value) {
    return new Score(Witness.Value.exactly(value), true);
  }

  public boolean beats(@Nullable Score other) {
    int order = other == null ? -1 : value.high().compareTo(other.value.high());
    return order < 0 || (order == 0 && attained && !requireNonNull(other).attained);
  }
}
