package dev.trestle.mediator;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;

/** {@code truth <=> form relation 0} over the reals. */
final class ReifiedReal extends Propagator {
  private final RealStore store;
  private final LinearForm<RealVariable> form;
  private final Relation relation;
  private final IntVariable truth;

  ReifiedReal(
      RealStore store, LinearForm<RealVariable> form, Relation relation, IntVariable truth) {
    super(Priority.CROSSING);
    this.store = store;
    this.form = form;
    this.relation = relation;
    this.truth = truth;
  }

  @Override
  protected void subscribe() {
    store.prepare(form);
    truth.watch(Event.FIXED, this);
    form.variables().forEach(variable -> variable.watchInterval(this));
  }

  @Override
  protected Outcome propagate() {
    if (truth.isFixed()) {
      return Outcome.entailedIf(store.post(form, truth.min() == 1 ? relation : relation.negated()));
    }
    boolean holds = store.plainlyEntails(form, relation);
    if (!holds && !store.plainlyEntails(form, relation.negated())) {
      return Outcome.FIXPOINT;
    }
    store.relyOn(form, holds ? relation : relation.negated());
    return Outcome.entailedIf(truth.fix(holds ? 1 : 0));
  }
}
