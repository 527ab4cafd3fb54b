package dev.trestle.fd.logic;

import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.List;

/** One direction of a reified disjunction: each premise implies the conclusion. */
final class Consequence extends Propagator implements Restatable {
  private final Literal[] premises;
  private final Literal conclusion;

  Consequence(List<Literal> premises, Literal conclusion) {
    super(Priority.CHEAP);
    this.premises = premises.toArray(new Literal[0]);
    this.conclusion = conclusion;
  }

  @Override
  protected void subscribe() {
    conclusion.whenFalse(this);
    for (Literal premise : premises) {
      premise.negate().whenFalse(this);
    }
  }

  @Override
  protected Outcome propagate() {
    boolean denied = conclusion.isFalse();
    for (Literal premise : premises) {
      if (premise.isTrue()) {
        return Outcome.entailedIf(conclusion.makeTrue());
      }
      if (denied && !premise.variable().remove(premise.value())) {
        return Outcome.FAILED;
      }
    }
    return denied ? Outcome.ENTAILED : Outcome.FIXPOINT;
  }

  @Override
  public boolean restate(FlatModel model) {
    model.defineAny(conclusion.number(model), Literal.numbers(premises, model));
    return true;
  }
}
