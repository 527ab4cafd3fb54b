package dev.trestle.fd.arithmetic;

import static dev.trestle.fd.learning.Literals.negateIf;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Offset;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;

/** {@code truth <=> x = y + offset}, or its negation. Domain consistent on word domains. */
final class ReifiedOffset extends Propagator implements Restatable, Explainer {
  private final IntVariable x;
  private final IntVariable y;
  private final long offset;
  private final IntVariable truth;
  private final long whenEqual;

  ReifiedOffset(IntVariable x, IntVariable y, long offset, IntVariable truth, boolean equality) {
    super(Priority.CHEAP);
    this.x = x;
    this.y = y;
    this.offset = offset;
    this.truth = truth;
    this.whenEqual = equality ? 1 : 0;
  }

  @Override
  protected void subscribe() {
    x.watch(Event.DOMAIN, this);
    y.watch(Event.DOMAIN, this);
    truth.watch(Event.FIXED, this);
  }

  @Override
  protected Outcome propagate() {
    if (areApart()) {
      return Outcome.entailedIf(truth.fix(1 - whenEqual));
    }
    if (x.isFixed() && y.isFixed()) {
      return Outcome.entailedIf(truth.fix(whenEqual));
    }
    if (!truth.isFixed()) {
      return Outcome.FIXPOINT;
    }
    if (truth.min() == whenEqual) {
      return Outcome.fixpointIf(Offset.copy(y, x, offset) && Offset.copy(x, y, -offset));
    }
    if (x.isFixed()) {
      return Outcome.entailedIf(y.remove(x.min() - offset));
    }
    return y.isFixed() ? Outcome.entailedIf(x.remove(y.min() + offset)) : Outcome.FIXPOINT;
  }

  private boolean areApart() {
    if (x.isWord() && y.isWord()) {
      return (x.window(x.min()) & y.window(x.min() - offset)) == 0;
    }
    return x.max() < y.min() + offset
        || x.min() > y.max() + offset
        || (x.isFixed() && !y.contains(x.min() - offset))
        || (y.isFixed() && !x.contains(y.min() + offset));
  }

  @Override
  public boolean restate(FlatModel model) {
    if (x.isFixed() || y.isFixed()) {
      model.equivalent(
          negateIf(whenEqual == 0, model.truth(truth)),
          x.isFixed() ? model.equal(y, x.min() - offset) : model.equal(x, y.min() + offset));
      return true;
    }
    long span = Math.max(x.max() - x.min(), y.max() - y.min());
    if (span >= FlatModel.MAX_COMPARED_VALUES && span < Long.SIZE && x != truth && y != truth) {
      return false;
    }
    model.define(
        model.truth(truth),
        model.terms().plus(1, y).plus(offset).plus(-1, x),
        whenEqual == 1 ? Relation.EQ : Relation.NE);
    return true;
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    if (atom.variable() != truth) {
      boolean onX = atom.variable() == x;
      Atom mirrored = atom.shiftedTo(onX ? y : x, onX ? -offset : offset);
      reason.value(truth);
      if (reason.min(truth) == whenEqual) {
        reason.atom(mirrored);
      } else {
        reason.equal(mirrored.variable(), mirrored.value());
      }
    } else if (atom.value() == whenEqual) {
      reason.value(x);
      reason.value(y);
    } else {
      reason.apart(x, y, offset);
    }
  }
}
