package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.Distinct;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import java.util.List;

/** {@code all_different_except value list}: no two are equal, unless they are that value. */
public final class AllDifferentExcept extends GlobalDefinition {
  public AllDifferentExcept() {
    super("all_different_except", "il");
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return Ints.areFixed(rows.get(0)) && super.accepts(rows);
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    store.engine().post(new Distinct(store, rows.get(1), rows.get(0).get(0).min()));
    return true;
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> list = rows.get(1);
    return Ints.forAll(
        list.size(),
        i ->
            Formulas.or(
                Ints.eq(list.get(i), rows.get(0).get(0)),
                Ints.forAll(i, j -> Formulas.not(Ints.eq(list.get(j), list.get(i))))));
  }
}
