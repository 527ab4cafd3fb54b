package dev.trestle.model.expr;

import dev.trestle.herbrand.TermNode;
import java.util.List;

/** A truth value that depends on unknowns. The constants are {@link Compound#TRUE} and FALSE. */
public abstract class Formula extends Node {
  protected Formula(List<TermNode> operands) {
    super(operands);
  }
}
