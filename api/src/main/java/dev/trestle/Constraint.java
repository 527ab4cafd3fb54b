package dev.trestle;

import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition on variables. It has no effect until it is {@linkplain Model#post posted}, and it can
 * be combined with others first. Combining never branches. A comparison with an undefined operand,
 * such as a division by zero, is false.
 */
public final class Constraint implements BoolExpr {
  final Operand operand;

  /** The special ordered set that this is, for files that can hold one. */
  final @Nullable OrderedSet set;

  record OrderedSet(int type, List<Operand> members) {}

  Constraint(Operand operand) {
    this(operand, null);
  }

  Constraint(Operand operand, @Nullable OrderedSet set) {
    this.operand = operand;
    this.set = set;
  }

  /** Returns the constraint that all of these hold. */
  public static Constraint all(Collection<Constraint> constraints) {
    List<Operand> parts = constraints.stream().map(constraint -> constraint.operand).toList();
    return new Constraint(Operand.derived(Formulas.all(Operand.nodes(parts)), parts));
  }

  /** Returns the constraint that at least one of these holds. */
  public static Constraint any(Collection<Constraint> constraints) {
    return all(constraints.stream().map(Constraint::not).toList()).not();
  }

  /** Returns this. */
  @Override
  public Constraint isTrue() {
    return this;
  }

  /** Returns the constraint that this does not hold. */
  @Override
  public Constraint not() {
    return new Constraint(operand.map(Formulas::not));
  }

  /** Returns the constraint that both hold. */
  public Constraint and(Constraint other) {
    return new Constraint(operand.combine(other.operand, Formulas::and));
  }

  /** Returns the constraint that at least one of the two holds. */
  public Constraint or(Constraint other) {
    return new Constraint(operand.combine(other.operand, Formulas::or));
  }

  /** Returns the constraint that the other holds if this does. */
  public Constraint implies(Constraint other) {
    return new Constraint(operand.combine(other.operand, Formulas::implies));
  }

  /** Returns the constraint that both hold or neither does. */
  public Constraint iff(Constraint other) {
    return new Constraint(operand.combine(other.operand, Formulas::iff));
  }

  /** Returns the integer that is 1 if this holds, and 0 if it does not. */
  public IntExpr toInt() {
    return new IntExpr(operand.map(Exprs::indicator));
  }

  @Override
  public String toString() {
    return set == null ? operand.toString() : "sos" + set.type + "(" + set.members + ")";
  }
}
