package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.IntFunctions;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import java.util.List;

/** {@code maximum_of list value} and {@code minimum_of list value}. An empty list has neither. */
public final class ListExtremum extends GlobalDefinition {
  private final boolean least;

  public ListExtremum(boolean least) {
    super(least ? "minimum_of" : "maximum_of", "li");
    this.least = least;
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.get(1).get(0).restrict(IntegerSet.of(Ints.union(rows.get(0).stream()).hull()));
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    IntFunctions.extremum(rows.get(0), rows.get(1).get(0), least);
    return true;
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> list = rows.get(0);
    TermNode value = rows.get(1).get(0);
    return Formulas.and(
        Ints.forAll(
            list.size(), i -> least ? Ints.le(value, list.get(i)) : Ints.le(list.get(i), value)),
        Ints.exists(
            list.size(), i -> least ? Ints.le(list.get(i), value) : Ints.le(value, list.get(i))));
  }
}
