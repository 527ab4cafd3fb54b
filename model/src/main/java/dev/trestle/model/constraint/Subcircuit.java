package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.global.SingleCycle;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code subcircuit successors}: the positions that are not their own successors form one cycle, if
 * there are any.
 */
public final class Subcircuit extends GlobalDefinition {
  public Subcircuit() {
    super("subcircuit", "l");
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return Ints.restrict(rows.get(0), IntegerSet.range(1, rows.get(0).size()));
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    store.engine().post(new SingleCycle(store, rows.get(0), true));
    return store.allDifferent(rows.get(0));
  }

  /**
   * It is a permutation, and the walk from the first position that it moves meets all that it
   * moves.
   */
  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> successors = rows.get(0);
    int size = successors.size();
    List<TermNode> walk = new ArrayList<>(List.of(Numeral.of(1)));
    TermNode allLoops = Compound.TRUE;
    for (int i = 0; i < size; i++) {
      allLoops = Formulas.and(allLoops, Ints.eq(successors.get(i), i + 1L));
      walk.set(0, Ints.plus(walk.get(0), Exprs.indicator(allLoops)));
    }
    while (walk.size() < size) {
      walk.add(Ints.at(walk.get(walk.size() - 1), successors));
    }
    return Formulas.and(
        new AllDifferent(false).decompose(rows),
        Ints.forAll(
            size,
            i ->
                Formulas.and(
                    Ints.between(successors.get(i), 1, size),
                    Formulas.or(
                        Ints.eq(successors.get(i), i + 1L),
                        Ints.exists(size, step -> Ints.eq(walk.get(step), i + 1L))))));
  }
}
