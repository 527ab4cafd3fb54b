package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;

/** A remainder is zero or has the sign of another variable. Works on domains of any size. */
final class SameSign extends Propagator implements Explainer {
  private final IntVariable remainder;
  private final IntVariable model;

  SameSign(IntVariable remainder, IntVariable model) {
    super(Priority.CHEAP);
    this.remainder = remainder;
    this.model = model;
  }

  @Override
  protected void subscribe() {
    remainder.watch(Event.BOUNDS | Event.FIXED, this);
    model.watch(Event.BOUNDS | Event.FIXED, this);
  }

  @Override
  protected Outcome propagate() {
    boolean consistent =
        (lowestSign(model) < 0 || remainder.atLeast(0))
            && (highestSign(model) > 0 || remainder.atMost(0))
            && (lowestSign(remainder) <= 0 || model.atLeast(1))
            && (highestSign(remainder) >= 0 || model.atMost(-1));
    return Outcome.repeatIf(consistent);
  }

  private static int lowestSign(IntVariable variable) {
    return variable.isSmall() ? Long.signum(variable.min()) : variable.span().low().signum();
  }

  private static int highestSign(IntVariable variable) {
    return variable.isSmall() ? Long.signum(variable.max()) : variable.span().high().signum();
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    // Whichever of the two is narrowed, the other has the same bound on its sign.
    reason.atom(
        atom.variable() == remainder
            ? new Atom(model, atom.relation(), 0)
            : new Atom(remainder, atom.relation(), atom.relation() == Relation.GE ? 1 : -1));
  }
}
