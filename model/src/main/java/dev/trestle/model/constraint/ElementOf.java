package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.Element;
import dev.trestle.fd.global.Lookup;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import java.util.List;

/** {@code element index list value}: the value stands in the list at the index, from 1. */
public final class ElementOf extends GlobalDefinition {
  public ElementOf() {
    super("element", "ili");
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.get(0).get(0).between(1, rows.get(1).size())
        && rows.get(2).get(0).restrict(Ints.union(rows.get(1).stream()));
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    IntVariable index = rows.get(0).get(0);
    List<IntVariable> list = rows.get(1);
    IntVariable value = rows.get(2).get(0);
    if (Ints.areFixed(list)) {
      return Lookup.post(index, list.stream().mapToLong(IntVariable::min).toArray(), value);
    }
    store.engine().post(new Element(index, list, value));
    return true;
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    return Ints.exists(
        rows.get(1).size(),
        i ->
            Formulas.and(
                Ints.eq(rows.get(0).get(0), i + 1L),
                Ints.eq(rows.get(1).get(i), rows.get(2).get(0))));
  }

  @Override
  protected TermNode evaluate(List<List<TermNode>> rows) {
    int position = Ints.position(rows.get(0).get(0), rows.get(1).size());
    return Compound.of(position > 0 && rows.get(1).get(position - 1).equals(rows.get(2).get(0)));
  }
}
