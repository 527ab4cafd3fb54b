package dev.trestle.fd.global;

import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Relation;
import java.util.List;

/**
 * Lexicographic order between two lists of the same length. Domain consistent (Frisch et al.,
 * 2002).
 */
public final class Lexicographic extends ListPropagator implements Restatable {
  private final IntVariable[] greater;
  private final boolean strict;

  public Lexicographic(List<IntVariable> lesser, List<IntVariable> greater, boolean strict) {
    super(Priority.LINEAR, Event.BOUNDS, lesser, greater);
    this.greater = greater.toArray(new IntVariable[0]);
    this.strict = strict;
  }

  @Override
  protected Outcome propagate() {
    int first = 0;
    while (first < variables.length
        && (variables[first] == greater[first]
            || (variables[first].isFixed()
                && greater[first].isFixed()
                && variables[first].min() == greater[first].min()))) {
      first++;
    }
    if (first == variables.length) {
      return Outcome.entailedIf(!strict);
    }
    IntVariable x = variables[first];
    IntVariable y = greater[first];
    if (x.max() < y.min()) {
      return Outcome.ENTAILED;
    }
    int gap = restCanHold(first + 1) ? 0 : 1;
    return Outcome.repeatIf(x.atMost(y.max() - gap) && y.atLeast(x.min() + gap));
  }

  private boolean restCanHold(int from) {
    for (int i = from; i < variables.length; i++) {
      if (variables[i].min() != greater[i].max()) {
        return variables[i].min() < greater[i].max();
      }
    }
    return !strict;
  }

  @Override
  public boolean restate(FlatModel model) {
    // The literal says that the lists are not yet known to be in order before this position.
    int undecided = Literals.TRUE;
    for (int i = 0; i < variables.length; i++) {
      int less = model.literals().fresh();
      int next =
          i + 1 < variables.length
              ? model.literals().fresh()
              : strict ? Literals.FALSE : Literals.TRUE;
      model.precedes(undecided, variables[i], 0, greater[i]);
      model.define(
          less, model.terms().plus(1, variables[i]).plus(1).plus(-1, greater[i]), Relation.LE);
      model.clause(negate(undecided), less, next);
      undecided = next;
    }
    return true;
  }
}
