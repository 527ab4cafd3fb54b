package dev.trestle.mediator.projection;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;

/** Narrows an integer to those within a window around a real: a rounding, or a loose bridge. */
final class Window extends Propagator {
  private final IntVariable integer;
  private final RealVariable real;
  private final Rational low;
  private final Relation above;
  private final Rational high;
  private final Relation below;

  Window(
      IntVariable integer,
      RealVariable real,
      Rational low,
      Relation above,
      Rational high,
      Relation below) {
    super(Priority.CROSSING);
    this.integer = integer;
    this.real = real;
    this.low = low;
    this.above = above;
    this.high = high;
    this.below = below;
  }

  @Override
  protected void subscribe() {
    real.watchInterval(this);
  }

  @Override
  protected Outcome propagate() {
    Rational value = real.fixedValue();
    if (value != null) {
      return Outcome.entailedIf(keep(above, value.add(low)) && keep(below, value.add(high)));
    }
    Interval range = real.interval();
    return Outcome.fixpointIf(
        (Double.isInfinite(range.low()) || keep(above, Rounding.exactly(range.low()).add(low)))
            && (Double.isInfinite(range.high())
                || keep(below, Rounding.exactly(range.high()).add(high))));
  }

  private boolean keep(Relation relation, Rational bound) {
    return integer.restrict(IntegerSet.satisfying(relation, bound));
  }
}
