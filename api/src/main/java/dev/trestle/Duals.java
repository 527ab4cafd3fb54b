package dev.trestle;

import dev.trestle.number.Rational;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * An exact optimal solution of the dual of a linear model: dual values and reduced costs. See
 * {@link Result#duals}. Immutable.
 *
 * <p>Each is a rate of the objective, whether that is minimised or maximised. It bounds the effect
 * of a change: with the integers held, the new optimum is no better than the old one plus the rate
 * times the change. If the optimum is not degenerate, a small enough change has just that effect,
 * but a whole unit may be too much. At a degenerate optimum several sets of values fit, and this is
 * one of them, so a value may promise a gain that no change brings.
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
   * Returns the dual value of the constraint with this label, per unit added to its right side. If
   * the label has several comparisons, the unit is added to them all.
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

  /** Returns the reduced cost of a variable, per unit by which it is forced up. */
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
