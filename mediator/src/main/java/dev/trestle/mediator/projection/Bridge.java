package dev.trestle.mediator.projection;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.simplex.Bound;
import org.jspecify.annotations.Nullable;

/**
 * An integer and a real that are equal. Fixing one end fixes the other, and with projection on
 * their bounds cross too.
 */
final class Bridge extends Propagator {
  final IntVariable integer;
  final RealVariable real;
  private final Bridges bridges;

  Bridge(Bridges bridges, IntVariable integer, RealVariable real) {
    super(Priority.CROSSING);
    this.bridges = bridges;
    this.integer = integer;
    this.real = real;
  }

  @Override
  protected void subscribe() {
    integer.watch(Event.BOUNDS | Event.FIXED, this);
    real.watchInterval(this);
  }

  @Override
  protected Outcome propagate() {
    if (!bridges.carryValues()) {
      return Outcome.FIXPOINT;
    }
    Rational value = real.fixedValue();
    if (value != null) {
      return Outcome.entailedIf(
          value.isInteger() && bridges.narrow(integer, Span.point(Endpoint.of(value))));
    }
    if (integer.isFixed()) {
      return Outcome.entailedIf(real.store().assume(real, Relation.EQ, integer.value()));
    }
    if (!bridges.carryBounds()) {
      return Outcome.FIXPOINT;
    }
    if (!bridges.narrow(integer, Bridges.integersIn(real))) {
      return Outcome.FAILED;
    }
    Span span = integer.span();
    return Outcome.repeatIf(
        carry(span.low(), Relation.GE, real.lower())
            && carry(span.high(), Relation.LE, real.upper()));
  }

  private boolean carry(Endpoint end, Relation relation, @Nullable Bound present) {
    if (!end.isFinite()) {
      return true;
    }
    Rational value = end.toRational();
    return (present != null && present.value().equals(value))
        || real.store().assume(real, relation, value);
  }
}
