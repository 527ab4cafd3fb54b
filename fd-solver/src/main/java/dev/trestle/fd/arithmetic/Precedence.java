package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code before + gap <= after}, domain consistent. */
final class Precedence extends Propagator implements Restatable {
  private final IntVariable before;
  private final long gap;
  private final IntVariable after;

  Precedence(IntVariable before, long gap, IntVariable after) {
    super(Priority.CHEAP);
    this.before = before;
    this.gap = gap;
    this.after = after;
  }

  @Override
  protected void subscribe() {
    before.watch(Event.MIN, this);
    after.watch(Event.MAX, this);
  }

  @Override
  protected Outcome propagate() {
    return Outcome.fixpointIf(
        after.atLeast(before.min() + gap) && before.atMost(after.max() - gap));
  }

  @Override
  public boolean restate(FlatModel model) {
    model.precedes(Literals.TRUE, before, gap, after);
    return true;
  }
}
