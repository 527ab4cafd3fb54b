package dev.trestle;

/**
 * A variable that is 0 or 1. It is an integer in sums, and gives the constraints that it is either.
 */
public final class BoolVar extends IntVar implements BoolExpr {
  BoolVar(String name, Operand operand) {
    super(name, operand);
  }

  /** Returns the constraint that this is 1. */
  @Override
  public Constraint isTrue() {
    return eq(1);
  }

  /** Returns the constraint that this is 0. */
  public Constraint isFalse() {
    return eq(0);
  }

  /** The same as {@link #isFalse}. */
  @Override
  public Constraint not() {
    return isFalse();
  }

  /** Returns the constraint that the other holds if this is 1. */
  public Constraint implies(Constraint other) {
    return isTrue().implies(other);
  }
}
