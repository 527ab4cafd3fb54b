package dev.trestle.fd.global;

import static dev.trestle.fd.learning.Literals.negate;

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
import java.util.List;

/**
 * The element constraint {@code result = variables[index]}, counting from 1. Domain consistent on
 * words, and otherwise bounds consistent on the result. The index must already be in range.
 */
public final class Element extends ListPropagator implements Restatable, Explainer {
  // The payloads say which is narrowed, since one variable may have several parts.
  private static final int INDEX = 0;
  private static final int RESULT = 1;
  private static final int ENTRY = 2;

  private final IntVariable index;
  private final IntVariable result;

  public Element(IntVariable index, List<IntVariable> variables, IntVariable result) {
    super(Priority.LINEAR, Event.DOMAIN, variables, List.of(index, result));
    this.index = index;
    this.result = result;
  }

  @Override
  protected Outcome propagate() {
    long start = result.min();
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    long window = 0;
    for (long i = index.min(); i <= index.max(); i = index.next(i)) {
      IntVariable entry = variables[(int) i - 1];
      index.store().setPayload(INDEX);
      if (meets(entry)) {
        low = Math.min(low, entry.min());
        high = Math.max(high, entry.max());
        window |= entry.isWord() ? entry.window(start) : -1L;
      } else if (!index.remove(i)) {
        return Outcome.FAILED;
      }
    }
    index.store().setPayload(RESULT);
    if ((result.isWord() && !result.keepWindow(start, window)) || !result.between(low, high)) {
      return Outcome.FAILED;
    }
    IntVariable chosen = variables[(int) index.min() - 1];
    if (!index.isFixed()) {
      return Outcome.NO_FIXPOINT;
    }
    if (!Offset.copy(chosen, result, 0)) {
      return Outcome.FAILED;
    }
    index.store().setPayload(ENTRY);
    return Outcome.repeatIf(Offset.copy(result, chosen, 0));
  }

  private boolean meets(IntVariable entry) {
    if (entry.isFixed() || result.isFixed()) {
      return entry.isFixed() ? result.contains(entry.min()) : entry.contains(result.min());
    }
    if (entry.isWord() && result.isWord()) {
      return (entry.window(result.min()) & result.window(result.min())) != 0;
    }
    return entry.min() <= result.max() && result.min() <= entry.max();
  }

  @Override
  public boolean restate(FlatModel model) {
    if (!model.affords(6.0 * (double) index.size())) {
      return false;
    }
    boolean byValue =
        result.size() <= FlatModel.MAX_COMPARED_VALUES
            && model.affords(2.0 * (double) (index.size() * result.size()));
    for (long i = index.min(); i <= index.max(); i = index.next(i)) {
      IntVariable entry = variables[(int) i - 1];
      int chosen = model.equal(index, i);
      if (entry.isFixed() || result.isFixed()) {
        model.clause(
            negate(chosen),
            entry.isFixed() ? model.equal(result, entry.min()) : model.equal(entry, result.min()));
        continue;
      }
      model.zero(chosen, model.terms().plus(1, entry).plus(-1, result));
      if (byValue && entry.size() > 2 && entry.size() <= FlatModel.MAX_COMPARED_VALUES) {
        model.sameValues(chosen, entry, result, 0);
      }
    }
    if (!result.isFixed()) {
      index.store().engine().post(new ElementBounds(index, variables, result));
    }
    return true;
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    if (payload == INDEX) {
      reason.apart(variables[(int) atom.value() - 1], result, 0);
    } else if (payload == ENTRY) {
      reason.value(index);
      reason.atom(atom.shiftedTo(result, 0));
    } else {
      explainResult(index, variables, atom, reason);
    }
  }

  /** What holds of every entry that can still be chosen holds of the result. */
  static void explainResult(IntVariable index, IntVariable[] entries, Atom atom, Reason reason) {
    if (reason.wasFixed(index)) {
      reason.value(index);
      reason.atom(atom.shiftedTo(entries[(int) reason.min(index) - 1], 0));
      return;
    }
    for (int i = 1; i <= entries.length; i++) {
      Atom ofEntry = atom.shiftedTo(entries[i - 1], 0);
      if (reason.had(index, i)) {
        reason.atom(ofEntry);
      } else if (!reason.holdsAtRoot(ofEntry)) {
        reason.differs(index, i);
      }
    }
  }
}
