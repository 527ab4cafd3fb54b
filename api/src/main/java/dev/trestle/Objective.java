package dev.trestle;

import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;

/** An expression, and whether it is wanted low or high. See {@link Model#optimize}. Immutable. */
public final class Objective {
  final Sort sort;
  final Operand operand;
  final boolean maximize;

  // How much of its optimum it may give up for later objectives. The greater allowance counts.
  private final Rational absoluteTolerance;
  private final Rational relativeTolerance;

  Objective(Sort sort, Operand operand, boolean maximize) {
    this(sort, operand, maximize, Rational.ZERO, Rational.ZERO);
  }

  Objective(Sort sort, Operand operand, boolean maximize, Rational absolute, Rational relative) {
    absoluteTolerance = absolute;
    relativeTolerance = relative;
    this.sort = sort;
    this.operand = operand;
    this.maximize = maximize;
  }

  /** Returns the objective of the least value. */
  public static Objective minimize(IntExpr expression) {
    return new Objective(Sort.INT, expression.operand, false);
  }

  /** Returns the objective of the least value. */
  public static Objective minimize(RealExpr expression) {
    return new Objective(Sort.REAL, expression.operand, false);
  }

  /** Returns the objective of the greatest value. */
  public static Objective maximize(IntExpr expression) {
    return new Objective(Sort.INT, expression.operand, true);
  }

  /** Returns the objective of the greatest value. */
  public static Objective maximize(RealExpr expression) {
    return new Objective(Sort.REAL, expression.operand, true);
  }

  RealExpr asReal() {
    return sort == Sort.INT ? new IntExpr(operand).toReal() : new RealExpr(operand);
  }

  boolean isBetter(Rational value, Rational other) {
    return maximize ? value.compareTo(other) > 0 : value.compareTo(other) < 0;
  }

  /** That it is no worse than a value, by more than its tolerances. */
  Constraint noWorseThan(Rational value) {
    Rational share = relativeTolerance.multiply(value.abs());
    Rational slack = share.compareTo(absoluteTolerance) > 0 ? share : absoluteTolerance;
    Rational worst = maximize ? value.subtract(slack) : value.add(slack);
    return operand.compare(sort, maximize ? Relation.GE : Relation.LE, Operand.constant(worst));
  }

  @Override
  public String toString() {
    return (maximize ? "maximize " : "minimize ") + operand;
  }
}
