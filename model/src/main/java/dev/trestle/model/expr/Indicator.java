package dev.trestle.model.expr;

import dev.trestle.herbrand.Term;
import java.util.List;

/** The integer 1 if a formula holds, and 0 if it does not. */
public final class Indicator extends Expr {
  Indicator(Formula formula) {
    super(Sort.INT, List.of(formula), true, null);
  }

  @Override
  public Term rebuild(List<Term> newOperands) {
    return Exprs.indicator(newOperands.get(0));
  }
}
