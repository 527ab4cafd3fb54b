package dev.trestle;

import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;

/** An expression, and whether it is wanted low or high. See {@link Model#optimize}. Immutable. */
public final class Objective {
  final Sort sort;
  final Operand operand;
  final boolean maximize;

  Objective(Sort sort, Operand operand, boolean maximize) {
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

  Constraint noWorseThan(Rational value) {
    return operand.compare(sort, maximize ? Relation.GE : Relation.LE, Operand.constant(value));
  }

  @Override
  public String toString() {
    return (maximize ? "maximize " : "minimize ") + operand;
  }
}
