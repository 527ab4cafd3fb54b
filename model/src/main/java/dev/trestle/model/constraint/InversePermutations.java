package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.global.Channel;
import dev.trestle.fd.global.Distinct;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import java.util.List;

/** {@code assignment xs ys}: two permutations of 1 to n, each the inverse of the other. */
public final class InversePermutations extends GlobalDefinition {
  public InversePermutations() {
    super("assignment", "ll");
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows, rows.get(0).size());
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.stream().allMatch(row -> Ints.restrict(row, IntegerSet.range(1, row.size())));
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    Channel.post(rows.get(0), rows.get(1));
    store.engine().post(new Distinct(store, rows.get(0)));
    return store.allDifferent(rows.get(0)) && store.allDifferent(rows.get(1));
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    int size = rows.get(0).size();
    return Ints.forAll(
        size,
        i ->
            Ints.exists(
                size,
                j ->
                    Formulas.and(
                        Ints.eq(rows.get(0).get(i), j + 1L), Ints.eq(rows.get(1).get(j), i + 1L))));
  }
}
