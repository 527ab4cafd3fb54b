package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** A cheap propagator on three small variables, woken by the same events of each. */
abstract class Ternary extends Propagator {
  final IntVariable x;
  final IntVariable y;
  final IntVariable z;

  Ternary(IntVariable x, IntVariable y, IntVariable z) {
    super(Priority.CHEAP);
    this.x = x;
    this.y = y;
    this.z = z;
  }

  @Override
  protected final void subscribe() {
    x.watch(events(), this);
    y.watch(events(), this);
    z.watch(events(), this);
  }

  int events() {
    return Event.BOUNDS;
  }
}
