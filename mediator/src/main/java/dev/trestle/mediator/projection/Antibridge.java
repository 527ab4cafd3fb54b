package dev.trestle.mediator.projection;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;

/**
 * The negation of a bridge: once the real is fixed, it removes the values within a tolerance of it
 * from the integer.
 */
final class Antibridge extends Propagator {
  private final IntVariable integer;
  private final RealVariable real;
  private final Rational tolerance;

  Antibridge(IntVariable integer, RealVariable real, Rational tolerance) {
    super(Priority.CROSSING);
    this.integer = integer;
    this.real = real;
    this.tolerance = tolerance;
  }

  @Override
  protected void subscribe() {
    real.watchFixed(this);
  }

  @Override
  protected Outcome propagate() {
    Rational value = real.fixedValue();
    if (value == null) {
      return Outcome.FIXPOINT;
    }
    return Outcome.entailedIf(
        integer.restrict(
            IntegerSet.satisfying(Relation.LT, value.subtract(tolerance))
                .union(IntegerSet.satisfying(Relation.GT, value.add(tolerance)))));
  }
}
