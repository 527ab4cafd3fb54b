package dev.trestle.fd.arithmetic;

import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/** {@code truth <=> x in set}, domain consistent, on domains of any size. */
public final class Membership extends Propagator implements Restatable {
  private final IntVariable x;
  private final IntegerSet set;
  private final IntVariable truth;

  private Membership(IntVariable x, IntegerSet set, IntVariable truth) {
    super(Priority.LINEAR);
    this.x = x;
    this.set = set;
    this.truth = truth;
  }

  public static boolean reify(IntVariable x, IntegerSet set, IntVariable truth) {
    IntegerSet complement = set.complement();
    Propagator propagator;
    if (x.isSmall() && set.chunks().size() == 1) {
      propagator = new RangeMembership(x, set.hull(), truth, true);
    } else if (x.isSmall() && complement.chunks().size() == 1) {
      propagator = new RangeMembership(x, complement.hull(), truth, false);
    } else {
      propagator = new Membership(x, set, truth);
    }
    x.store().engine().post(propagator);
    return true;
  }

  @Override
  protected void subscribe() {
    x.watch(Event.DOMAIN, this);
    truth.watch(Event.FIXED, this);
  }

  @Override
  protected Outcome propagate() {
    if (truth.isFixed()) {
      return Outcome.entailedIf(x.restrict(truth.min() == 1 ? set : set.complement()));
    }
    IntegerSet domain = x.domain();
    IntegerSet common = domain.intersect(set);
    if (common.isEmpty()) {
      return Outcome.entailedIf(truth.fix(0));
    }
    return common.equals(domain) ? Outcome.entailedIf(truth.fix(1)) : Outcome.FIXPOINT;
  }

  @Override
  public boolean restate(FlatModel model) {
    if (!model.knows(x)) {
      return false;
    }
    exclude(model, model.truth(truth), set.complement());
    exclude(model, negate(model.truth(truth)), set);
    return true;
  }

  private void exclude(FlatModel model, int guard, IntegerSet values) {
    for (Span chunk : values.chunks()) {
      model.excludeRange(guard, x, chunk.low().saturated(), chunk.high().saturated());
    }
  }
}
