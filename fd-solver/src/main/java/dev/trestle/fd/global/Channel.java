package dev.trestle.fd.global;

import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.List;

/**
 * One row of the inverse constraint: {@code x = j} exactly if {@code others[j] = position},
 * counting from 1.
 */
public final class Channel extends ListPropagator implements Restatable {
  private final long position;
  private final IntVariable[] others;

  private Channel(IntVariable x, long position, IntVariable[] others) {
    super(Priority.LINEAR, Event.DOMAIN, List.of(x), List.of());
    this.position = position;
    this.others = others;
  }

  /** Posts that two lists of equal length are permutations, each the inverse of the other. */
  public static void post(List<IntVariable> first, List<IntVariable> second) {
    for (List<List<IntVariable>> sides : List.of(List.of(first, second), List.of(second, first))) {
      IntVariable[] others = sides.get(1).toArray(new IntVariable[0]);
      for (int i = 0; i < others.length; i++) {
        others[i].store().engine().post(new Channel(sides.get(0).get(i), i + 1L, others));
      }
    }
  }

  @Override
  protected Outcome propagate() {
    IntVariable x = variables[0];
    for (int j = 1; j <= others.length; j++) {
      if (!x.contains(j) && !others[j - 1].remove(position)) {
        return Outcome.FAILED;
      }
    }
    return Outcome.repeatIf(!x.isFixed() || others[(int) x.min() - 1].fix(position));
  }

  @Override
  public boolean restate(FlatModel model) {
    for (int j = 1; j <= others.length; j++) {
      model.clause(negate(model.equal(variables[0], j)), model.equal(others[j - 1], position));
    }
    return true;
  }
}
