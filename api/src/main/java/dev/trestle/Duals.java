package dev.trestle;

import dev.trestle.kernel.LimitReached;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The exact sensitivity of an optimum: dual values, reduced costs, slacks and ranges. See {@link
 * Result#duals}. The integers are held at their values throughout. Immutable.
 *
 * <p>A dual value or a reduced cost is a rate of the objective, whether that is minimised or
 * maximised. It bounds the effect of a change: the new optimum is no better than the old one plus
 * the rate times the change. With a linear objective, a change within the range has just that
 * effect. At a degenerate optimum several bases fit, and this is one of them, so a range may end at
 * no change at all.
 */
public final class Duals {
  /**
   * How far one number of the model may change, while the others stay as they are, before the
   * optimal basis changes.
   *
   * @param decrease how much may be taken from it, or nothing if there is no limit
   * @param increase how much may be added to it, likewise
   */
  public record Allowance(Optional<Rational> decrease, Optional<Rational> increase) {
    @Override
    public String toString() {
      return "-"
          + decrease.map(Rational::toString).orElse("inf")
          + " .. +"
          + increase.map(Rational::toString).orElse("inf");
    }
  }

  private final Model model;
  private final DualAnalysis analysis;
  private final Map<String, Rational> values = new LinkedHashMap<>();

  Duals(Model model, DualAnalysis analysis) {
    this.model = model;
    this.analysis = analysis;
    analysis.labels().forEach(label -> values.put(label, analysis.value(label)));
  }

  /**
   * Returns the dual value of the constraint with this label, per unit added to its right side. If
   * the label has several comparisons, the unit is added to them all.
   */
  public Rational value(String label) {
    return analysis.value(label);
  }

  /** Returns the values by label, in the order of posting and without the bounds of variables. */
  public Map<String, Rational> values() {
    return Collections.unmodifiableMap(values);
  }

  /** Returns the reduced cost of a variable, per unit by which it is forced up. */
  public Rational reducedCost(RealExpr variable) {
    return analysis.rate(column(variable));
  }

  /**
   * Returns how far apart the two sides of the constraint with this label are: the least distance
   * if it has several comparisons, and nothing if none is in force.
   */
  public Optional<Rational> slack(String label) {
    return analysis.slack(label);
  }

  /**
   * Returns how far the right side of a constraint may change while the same constraints bind. With
   * a linear objective the dual values stay the same there.
   */
  public Allowance rightSideRange(String label) {
    return allowance(() -> analysis.sideRange(label));
  }

  /**
   * Returns how far the factor of a real variable in the objective may change while the same
   * constraints bind. With a linear objective the solution stays optimal there.
   */
  public Allowance costRange(RealExpr variable) {
    int column = column(variable);
    if (variable.operand.variable().sort() == Sort.INT) {
      throw new IllegalArgumentException(variable + " is an integer, so its cost has no range");
    }
    return allowance(() -> analysis.costRange(column));
  }

  private int column(RealExpr variable) {
    Operand.commonOwner(model, variable.operand.owner());
    int index = variable.operand.variable().index();
    if (index >= analysis.columns()) {
      throw new IllegalArgumentException(variable + " was made after the model was solved");
    }
    return index;
  }

  private static Allowance allowance(Supplier<Range> changes) {
    try {
      Range range = changes.get();
      return new Allowance(
          Optional.ofNullable(range.lower()).map(Rational::negate),
          Optional.ofNullable(range.upper()));
    } catch (LimitReached interrupt) {
      throw new SearchStoppedException(interrupt);
    }
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
