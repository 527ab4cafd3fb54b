package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;

/** {@code z = x * x} for small squares, bounds consistent. */
final class Square extends Propagator implements Explainer, Restatable {
  private final IntVariable x;
  private final IntVariable z;

  Square(IntVariable x, IntVariable z) {
    super(Priority.CHEAP);
    this.x = x;
    this.z = z;
  }

  @Override
  protected void subscribe() {
    x.watch(Event.BOUNDS, this);
    z.watch(Event.BOUNDS, this);
  }

  @Override
  protected Outcome propagate() {
    long least = Math.max(0, Math.max(x.min(), -x.max()));
    long greatest = Math.max(-x.min(), x.max());
    if (!z.between(least * least, greatest * greatest)) {
      return Outcome.FAILED;
    }
    // A root is taken only where the result is tighter than the squares of the bounds.
    long outer = z.max() == greatest * greatest ? greatest : floorRoot(z.max());
    if (z.min() == least * least) {
      return Outcome.repeatIf(x.between(-outer, outer));
    }
    long inner = floorRoot(z.min() - 1);
    return Outcome.repeatIf(
        x.between(-outer, outer)
            && (x.min() >= -inner
                ? x.atLeast(inner + 1)
                : x.max() <= inner ? x.atMost(-inner - 1) : x.removeRange(-inner, inner)));
  }

  private static long floorRoot(long value) {
    // Past 2^52 the double can be a little off, but never by more than one.
    long root = (long) Math.sqrt((double) value) + 1;
    while (root * root > value) {
      root--;
    }
    return root;
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    long value = atom.value();
    boolean lower = atom.relation() == Relation.GE;
    if (x == z) {
      reason.domain(x);
    } else if (atom.variable() == z) {
      explainSquare(lower, value, reason);
    } else if (atom.relation() == Relation.NE) {
      reason.atLeast(z, value * value + 1);
    } else {
      explainRoot(lower, lower ? value : -value, reason);
    }
  }

  private void explainSquare(boolean lower, long value, Reason reason) {
    if (!lower) {
      reason.atLeast(x, -floorRoot(value));
      reason.atMost(x, floorRoot(value));
    } else if (value > 0 && reason.min(x) > 0) {
      reason.atLeast(x, floorRoot(value - 1) + 1);
    } else if (value > 0) {
      reason.atMost(x, -floorRoot(value - 1) - 1);
    }
  }

  /** Why x, or else its negation, is at least a value. */
  private void explainRoot(boolean lower, long value, Reason reason) {
    if (value <= 0 && reason.max(z) < (1 - value) * (1 - value)) {
      reason.atMost(z, (1 - value) * (1 - value) - 1);
    } else {
      reason.lower(z);
      if (lower) {
        reason.lower(x);
      } else {
        reason.upper(x);
      }
    }
  }

  /** The LP starts with the chord over the whole range, and adds secants from below by itself. */
  @Override
  public boolean restate(FlatModel model) {
    if (x != z && !x.isFixed() && !z.isFixed()) {
      model.noteSquare(x, z);
      model.relax(
          rows ->
              rows.atMostZero(
                  Literals.TRUE,
                  rows.terms().plus(1, z).plus(-x.min() - x.max(), x).plus(x.min() * x.max())));
    }
    return false;
  }
}
