package dev.trestle.fd.global;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/**
 * Keeps the result of an {@link Element} between the least and the greatest entry that can be
 * chosen. It is what is left to do once clauses say that the chosen entry is the result.
 */
final class ElementBounds extends Propagator implements Explainer {
  private final IntVariable index;
  private final IntVariable[] entries;
  private final IntVariable result;

  // The entries that last reached the bounds of the result. While they do, nothing follows.
  private long lowest = 1;
  private long highest = 1;

  ElementBounds(IntVariable index, IntVariable[] entries, IntVariable result) {
    super(Priority.LINEAR);
    this.index = index;
    this.entries = entries;
    this.result = result;
  }

  @Override
  protected void subscribe() {
    index.watch(Event.DOMAIN, this);
    for (long i = index.min(); i <= index.max(); i = index.next(i)) {
      if (!entry(i).isFixed()) {
        entry(i).watch(Event.BOUNDS, this);
      }
    }
  }

  private IntVariable entry(long position) {
    return entries[(int) position - 1];
  }

  @Override
  protected Outcome propagate() {
    if (index.contains(lowest)
        && entry(lowest).min() <= result.min()
        && index.contains(highest)
        && entry(highest).max() >= result.max()) {
      return Outcome.FIXPOINT;
    }
    lowest = index.min();
    highest = lowest;
    for (long i = index.next(lowest); i <= index.max(); i = index.next(i)) {
      lowest = entry(i).min() < entry(lowest).min() ? i : lowest;
      highest = entry(i).max() > entry(highest).max() ? i : highest;
    }
    return Outcome.repeatIf(result.between(entry(lowest).min(), entry(highest).max()));
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    Element.explainResult(index, entries, atom, reason);
  }
}
