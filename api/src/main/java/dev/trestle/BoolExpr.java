package dev.trestle;

/** A {@link Constraint} or a {@link BoolVar}. The two combine freely. */
public sealed interface BoolExpr permits Constraint, BoolVar {
  /** Returns the constraint that this holds. */
  Constraint isTrue();

  /** Returns the constraint that this does not hold. */
  Constraint not();

  /** Returns the constraint that both hold. */
  default Constraint and(BoolExpr other) {
    return isTrue().and(other.isTrue());
  }

  /** Returns the constraint that at least one of the two holds. */
  default Constraint or(BoolExpr other) {
    return isTrue().or(other.isTrue());
  }

  /** Returns the constraint that the other holds if this does. */
  default Constraint implies(BoolExpr other) {
    return isTrue().implies(other.isTrue());
  }

  /** Returns the constraint that both hold or neither does. */
  default Constraint iff(BoolExpr other) {
    return isTrue().iff(other.isTrue());
  }
}
