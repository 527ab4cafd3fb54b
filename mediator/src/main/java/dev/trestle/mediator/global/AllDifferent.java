package dev.trestle.mediator.global;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.expr.Formulas;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.expr.Unknown;
import java.util.ArrayList;
import java.util.List;

/** No two of the integers are equal. Each value that is taken leaves the other domains. */
public class AllDifferent implements GlobalDefinition {
  @Override
  public String name() {
    return "all_different";
  }

  @Override
  public final String shape() {
    return "l";
  }

  @Override
  public final boolean accepts(IntVariable variable) {
    return true;
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    return store.allDifferent(rows.get(0));
  }

  @Override
  public final Term decompose(List<List<Term>> rows) {
    List<Term> terms = rows.get(0);
    List<Term> pairs = new ArrayList<>();
    for (int i = 0; i < terms.size(); i++) {
      for (int j = 0; j < i; j++) {
        pairs.add(Formulas.compare(Sort.INT, terms.get(j), Relation.NE, terms.get(i)));
      }
    }
    return Formulas.all(pairs);
  }

  @Override
  public final boolean isSettled(List<List<Term>> rows) {
    List<Term> open = rows.get(0).stream().filter(term -> !(term instanceof Numeral)).toList();
    return open.isEmpty() || (open.size() == 1 && open.get(0) instanceof Unknown);
  }
}
