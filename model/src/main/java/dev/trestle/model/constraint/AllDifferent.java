package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Trigger;
import dev.trestle.fd.global.Distinct;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Unknown;
import java.util.List;
import java.util.Set;

/**
 * {@code all_different list} and {@code all_distinct list}: no two of the integers are equal. The
 * first uses forward checking, and the second adds Régin's matching.
 */
public final class AllDifferent extends GlobalDefinition {
  private final boolean thorough;

  public AllDifferent(boolean thorough) {
    super(thorough ? "all_distinct" : "all_different", "l");
    this.thorough = thorough;
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return true;
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    List<IntVariable> variables = rows.get(0);
    if (thorough) {
      store
          .engine()
          .post(
              Trigger.when(
                  variables,
                  () -> super.accepts(rows),
                  () -> {
                    store.engine().post(new Distinct(store, variables));
                    return true;
                  }));
    }
    return store.allDifferent(variables);
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> terms = rows.get(0);
    if (terms.stream().allMatch(Numeral.class::isInstance)) {
      return Compound.of(Set.copyOf(terms).size() == terms.size());
    }
    return Ints.forAll(
        terms.size(), i -> Ints.forAll(i, j -> Formulas.not(Ints.eq(terms.get(j), terms.get(i)))));
  }

  @Override
  public boolean isSettled(List<List<TermNode>> rows) {
    List<TermNode> open = rows.get(0).stream().filter(term -> !(term instanceof Numeral)).toList();
    return open.size() == 1 && open.get(0) instanceof Unknown;
  }
}
