package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.global.SingleCycle;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@code circuit successors}: going from each position to its successor visits all in one cycle.
 */
public final class Circuit extends GlobalDefinition {
  public Circuit() {
    super("circuit", "l");
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return Ints.restrict(rows.get(0), IntegerSet.range(1, rows.get(0).size()));
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    List<IntVariable> successors = rows.get(0);
    store.engine().post(new SingleCycle(store, successors, false));
    return store.allDifferent(successors)
        && (successors.size() < 2
            || IntStream.range(0, successors.size())
                .allMatch(i -> successors.get(i).remove(i + 1L)));
  }

  @Override
  protected TermNode evaluate(List<List<TermNode>> rows) {
    List<TermNode> successors = rows.get(0);
    int position = 1;
    for (int step = 1; step <= successors.size(); step++) {
      position = Ints.position(successors.get(position - 1), successors.size());
      if (position == 0 || (position == 1) != (step == successors.size())) {
        return Compound.FALSE;
      }
    }
    return Compound.TRUE;
  }

  /** The walk from 1 is back there after n steps and no sooner. Off the list it stays at 0. */
  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> successors = rows.get(0);
    List<TermNode> conditions = new ArrayList<>();
    TermNode position = Numeral.of(1);
    for (int step = 1; step <= successors.size(); step++) {
      position = Ints.at(position, successors);
      conditions.add(Formulas.iff(Compound.of(step == successors.size()), Ints.eq(position, 1)));
    }
    return Formulas.all(conditions);
  }
}
