package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.global.Cardinality;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Formulas;
import dev.trestle.number.Rational;
import java.util.Arrays;
import java.util.List;

/**
 * {@code global_cardinality list values counts}: only the values occur, each as often as its count.
 */
public final class GlobalCardinality extends GlobalDefinition {
  public GlobalCardinality() {
    super("global_cardinality", "lll");
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows.subList(1, 3), rows.get(1).size());
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return Ints.restrict(rows.get(0), Ints.union(rows.get(1).stream()))
        && Ints.restrict(rows.get(2), IntegerSet.range(0, rows.get(0).size()));
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return Ints.areFixed(rows.get(1))
        && super.accepts(rows)
        && Arrays.stream(Ints.values(rows.get(1))).distinct().count() == rows.get(1).size();
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    store.engine().post(new Cardinality(store, rows.get(0), Ints.values(rows.get(1)), rows.get(2)));
    return bound(rows)
        && Ints.postSum(store, rows.get(2), LinearForm.constant(Rational.of(rows.get(0).size())));
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> list = rows.get(0);
    List<TermNode> values = rows.get(1);
    return Formulas.and(
        Ints.forAll(
            list.size(), i -> Ints.exists(values.size(), j -> Ints.eq(list.get(i), values.get(j)))),
        Ints.forAll(
            values.size(),
            j -> Ints.eq(Ints.occurrences(values.get(j), list), rows.get(2).get(j))));
  }
}
