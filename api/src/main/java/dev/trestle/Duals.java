package dev.trestle;

import dev.trestle.number.Rational;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The exact dual values and reduced costs at the optimum of a linear model. Each is the rate at
 * which the objective changes, whether it is minimised or maximised. At a degenerate optimum
 * several sets of values fit, and this is one of them. See {@link Result#duals}. Immutable.
 */
public final class Duals {
  private final Model model;
  private final Map<String, Rational> values;
  private final List<Rational> reducedCosts;

  Duals(Model model, Map<String, Rational> values, List<Rational> reducedCosts) {
    this.model = model;
    this.values = Collections.unmodifiableMap(values);
    this.reducedCosts = reducedCosts;
  }

  /**
   * Returns the change of the objective for each unit added to the right side of the constraint
   * with this label. If the label has several comparisons, the unit is added to them all.
   */
  public Rational value(String label) {
    Rational value = values.get(label);
    if (value == null) {
      throw new IllegalArgumentException("no constraint has the label " + label);
    }
    return value;
  }

  /** Returns the values by label, in the order of posting and without the bounds of variables. */
  public Map<String, Rational> values() {
    return values;
  }

  /** Returns the change of the objective for each unit by which a variable is forced up. */
  public Rational reducedCost(RealExpr variable) {
    Operand.commonOwner(model, variable.operand.owner());
    int index = variable.operand.variable().index();
    if (index >= reducedCosts.size()) {
      throw new IllegalArgumentException(variable + " was made after the model was solved");
    }
    return reducedCosts.get(index);
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
