package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code value_precede values list}: each of the values occurs in the list only after the one
 * before it has (Law and Lee, 2004).
 */
public final class ValuePrecedence extends GlobalDefinition {
  public ValuePrecedence() {
    super("value_precede", "ll");
  }

  @Override
  public boolean isDecomposed() {
    return true;
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    return true;
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> values = rows.get(0);
    List<TermNode> conditions = new ArrayList<>();
    for (int k = 1; k < values.size(); k++) {
      TermNode seen = Compound.FALSE;
      for (TermNode element : rows.get(1)) {
        // Comparing 0/1 numbers gives "seen" one literal. An implication would copy the whole
        // disjunction into a clause at each position.
        conditions.add(
            Ints.le(Exprs.indicator(Ints.eq(element, values.get(k))), Exprs.indicator(seen)));
        seen = Formulas.or(seen, Ints.eq(element, values.get(k - 1)));
      }
    }
    return Formulas.all(conditions);
  }
}
