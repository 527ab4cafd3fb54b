package dev.trestle.model.expr;

import dev.trestle.herbrand.TermNode;
import java.util.List;

/** The integer 1 if a formula holds, and 0 if it does not. */
public final class Indicator extends Expr {
  Indicator(Formula formula) {
    super(Sort.INT, List.of(formula), true, null);
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return Exprs.indicator(newOperands.get(0));
  }
}
