package dev.trestle;

import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.PiecewiseLinear;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A real number that may depend on variables. Immutable and exact: a {@code double} argument means
 * the decimal that was typed, so {@code 0.8} is 4/5. NaN and infinities are refused with an {@link
 * IllegalArgumentException}.
 */
public sealed class RealExpr implements NumExpr permits RealVar {
  final Operand operand;

  RealExpr(Operand operand) {
    this.operand = operand;
  }

  /** Returns a constant. A {@link dev.trestle.number.Rational} is a number too. */
  public static RealExpr of(Number value) {
    return new RealExpr(Operand.constant(Operand.exact(value)));
  }

  /** Returns the sum of any number of terms. */
  public static RealExpr sum(List<? extends RealExpr> terms) {
    List<Operand> parts = terms.stream().map(term -> term.operand).toList();
    return new RealExpr(Operand.derived(Exprs.sum(Sort.REAL, Operand.nodes(parts)), parts));
  }

  /** Returns the sum of an array of integers or reals. */
  public static RealExpr sum(NumExpr... terms) {
    return sum(reals(Arrays.asList(terms)));
  }

  /** Returns the sum of a term for each index from 0 up to, but not including, the count. */
  public static RealExpr sum(int count, IntFunction<? extends NumExpr> term) {
    return sum(reals(Operand.terms(count, term)));
  }

  /** Returns the sum of each term times its factor. The lists must be equally long. */
  public static RealExpr weightedSum(
      List<? extends Number> factors, List<? extends RealExpr> terms) {
    if (factors.size() != terms.size()) {
      throw new IllegalArgumentException(
          "there are " + factors.size() + " factors for " + terms.size() + " terms");
    }
    List<Operand> parts = terms.stream().map(term -> term.operand).toList();
    return new RealExpr(
        Operand.derived(
            Exprs.sum(
                Sort.REAL, Operand.nodes(parts), factors.stream().map(Operand::exact).toList()),
            parts));
  }

  /** The same for terms that may be integers or Booleans, in the order of their collection. */
  public static RealExpr weightedSum(
      List<? extends Number> factors, Collection<? extends NumExpr> terms) {
    return weightedSum(factors, reals(terms));
  }

  /** The same for an array of factors. */
  public static RealExpr weightedSum(double[] factors, List<? extends NumExpr> terms) {
    return weightedSum(Arrays.stream(factors).boxed().toList(), reals(terms));
  }

  /** The same for two arrays. */
  public static RealExpr weightedSum(double[] factors, NumExpr[] terms) {
    return weightedSum(factors, Arrays.asList(terms));
  }

  private static List<RealExpr> reals(Collection<? extends NumExpr> terms) {
    return terms.stream().map(NumExpr::toReal).toList();
  }

  static List<RealExpr> constants(double[] values) {
    return Arrays.stream(values).mapToObj(RealExpr::of).toList();
  }

  /** Returns this. */
  @Override
  public RealExpr toReal() {
    return this;
  }

  /** Returns the sum. */
  public RealExpr plus(RealExpr other) {
    return new RealExpr(operand.combine(other.operand, (x, y) -> Exprs.add(Sort.REAL, x, y)));
  }

  /** Returns the sum. */
  public RealExpr plus(Number other) {
    return plus(of(other));
  }

  /** Returns the sum. */
  public RealExpr plus(IntExpr other) {
    return plus(other.toReal());
  }

  /** Returns the difference. */
  public RealExpr minus(RealExpr other) {
    return new RealExpr(operand.combine(other.operand, (x, y) -> Exprs.subtract(Sort.REAL, x, y)));
  }

  /** Returns the difference. */
  public RealExpr minus(Number other) {
    return minus(of(other));
  }

  /** Returns the difference. */
  public RealExpr minus(IntExpr other) {
    return minus(other.toReal());
  }

  /** Returns the product. */
  public RealExpr times(RealExpr other) {
    return apply(Operation.TIMES, other);
  }

  /** Returns the product. */
  public RealExpr times(Number other) {
    return times(of(other));
  }

  /** Returns the product. */
  public RealExpr times(IntExpr other) {
    return times(other.toReal());
  }

  /** Returns the quotient. */
  public RealExpr divide(RealExpr other) {
    return apply(Operation.DIVIDE, other);
  }

  /** Returns the quotient. */
  public RealExpr divide(Number other) {
    return divide(of(other));
  }

  /** Returns the power. A negative base needs a whole exponent. */
  public RealExpr pow(RealExpr other) {
    return apply(Operation.REAL_POWER, other);
  }

  /** Returns the power. A negative base needs a whole exponent. */
  public RealExpr pow(Number other) {
    return pow(of(other));
  }

  /** Returns the lesser of the two. */
  public RealExpr min(RealExpr other) {
    return apply(Operation.MIN, other);
  }

  /** Returns the lesser of the two. */
  public RealExpr min(Number other) {
    return min(of(other));
  }

  /** Returns the greater of the two. */
  public RealExpr max(RealExpr other) {
    return apply(Operation.MAX, other);
  }

  /** Returns the greater of the two. */
  public RealExpr max(Number other) {
    return max(of(other));
  }

  /** Returns this with the opposite sign. */
  public RealExpr negate() {
    return times(-1);
  }

  /** Returns the magnitude. */
  public RealExpr abs() {
    return new RealExpr(operand.apply(Operation.ABS, Sort.REAL));
  }

  /** Returns the constraint that this equals the other. */
  public Constraint eq(RealExpr other) {
    return operand.compare(Sort.REAL, Relation.EQ, other.operand);
  }

  /** Returns the constraint that this equals the other. */
  public Constraint eq(Number other) {
    return eq(of(other));
  }

  /** Returns the constraint that this equals the other. */
  public Constraint eq(IntExpr other) {
    return eq(other.toReal());
  }

  /** Returns the constraint that this differs from the other. */
  public Constraint ne(RealExpr other) {
    return operand.compare(Sort.REAL, Relation.NE, other.operand);
  }

  /** Returns the constraint that this differs from the other. */
  public Constraint ne(Number other) {
    return ne(of(other));
  }

  /** Returns the constraint that this differs from the other. */
  public Constraint ne(IntExpr other) {
    return ne(other.toReal());
  }

  /** Returns the constraint that this is less than the other. */
  public Constraint lt(RealExpr other) {
    return operand.compare(Sort.REAL, Relation.LT, other.operand);
  }

  /** Returns the constraint that this is less than the other. */
  public Constraint lt(Number other) {
    return lt(of(other));
  }

  /** Returns the constraint that this is less than the other. */
  public Constraint lt(IntExpr other) {
    return lt(other.toReal());
  }

  /** Returns the constraint that this is at most the other. */
  public Constraint le(RealExpr other) {
    return operand.compare(Sort.REAL, Relation.LE, other.operand);
  }

  /** Returns the constraint that this is at most the other. */
  public Constraint le(Number other) {
    return le(of(other));
  }

  /** Returns the constraint that this is at most the other. */
  public Constraint le(IntExpr other) {
    return le(other.toReal());
  }

  /** Returns the constraint that this is greater than the other. */
  public Constraint gt(RealExpr other) {
    return operand.compare(Sort.REAL, Relation.GT, other.operand);
  }

  /** Returns the constraint that this is greater than the other. */
  public Constraint gt(Number other) {
    return gt(of(other));
  }

  /** Returns the constraint that this is greater than the other. */
  public Constraint gt(IntExpr other) {
    return gt(other.toReal());
  }

  /** Returns the constraint that this is at least the other. */
  public Constraint ge(RealExpr other) {
    return operand.compare(Sort.REAL, Relation.GE, other.operand);
  }

  /** Returns the constraint that this is at least the other. */
  public Constraint ge(Number other) {
    return ge(of(other));
  }

  /** Returns the constraint that this is at least the other. */
  public Constraint ge(IntExpr other) {
    return ge(other.toReal());
  }

  /**
   * Returns the constraint that this lies between two bounds, or on one. Either may be infinite.
   */
  public Constraint between(Number min, Number max) {
    Rational low = Operand.bound(min, -1);
    Rational high = Operand.bound(max, 1);
    List<Constraint> sides = new ArrayList<>(2);
    if (low != null) {
      sides.add(ge(low));
    }
    if (high != null) {
      sides.add(le(high));
    }
    return sides.isEmpty() ? new Constraint(operand.map(Formulas::defined)) : Constraint.all(sides);
  }

  /**
   * Returns the value at this of the function that joins some points by lines, and goes on beyond
   * the first and the last line. There must be two points at least, in the order of their x. Two
   * with the same x make a jump, at which the function has the lesser value.
   */
  public RealExpr piecewiseLinear(List<? extends Number> xs, List<? extends Number> ys) {
    List<Rational> across = xs.stream().map(Operand::exact).toList();
    List<Rational> up = ys.stream().map(Operand::exact).toList();
    return new RealExpr(operand.map(x -> PiecewiseLinear.of(x, across, up)));
  }

  /** Returns the square root. */
  public RealExpr sqrt() {
    return pow(0.5);
  }

  /** Returns e to this power. */
  public RealExpr exp() {
    return new RealExpr(operand.apply(Operation.EXP, Sort.REAL));
  }

  /** Returns the natural logarithm. */
  public RealExpr ln() {
    return new RealExpr(operand.apply(Operation.LN, Sort.REAL));
  }

  /** Returns the sine of this angle in radians. */
  public RealExpr sin() {
    return new RealExpr(operand.apply(Operation.SIN, Sort.REAL));
  }

  /** Returns the cosine of this angle in radians. */
  public RealExpr cos() {
    return new RealExpr(operand.apply(Operation.COS, Sort.REAL));
  }

  /** Returns the tangent of this angle in radians. */
  public RealExpr tan() {
    return new RealExpr(operand.apply(Operation.TAN, Sort.REAL));
  }

  /** Returns the arc sine. */
  public RealExpr asin() {
    return new RealExpr(operand.apply(Operation.ASIN, Sort.REAL));
  }

  /** Returns the arc cosine. */
  public RealExpr acos() {
    return new RealExpr(operand.apply(Operation.ACOS, Sort.REAL));
  }

  /** Returns the arc tangent. */
  public RealExpr atan() {
    return new RealExpr(operand.apply(Operation.ATAN, Sort.REAL));
  }

  /** Returns the hyperbolic sine. */
  public RealExpr sinh() {
    return new RealExpr(operand.apply(Operation.SINH, Sort.REAL));
  }

  /** Returns the hyperbolic cosine. */
  public RealExpr cosh() {
    return new RealExpr(operand.apply(Operation.COSH, Sort.REAL));
  }

  /** Returns the hyperbolic tangent. */
  public RealExpr tanh() {
    return new RealExpr(operand.apply(Operation.TANH, Sort.REAL));
  }

  /** Returns the inverse hyperbolic sine. */
  public RealExpr asinh() {
    return new RealExpr(operand.apply(Operation.ASINH, Sort.REAL));
  }

  /** Returns the inverse hyperbolic cosine. */
  public RealExpr acosh() {
    return new RealExpr(operand.apply(Operation.ACOSH, Sort.REAL));
  }

  /** Returns the inverse hyperbolic tangent. */
  public RealExpr atanh() {
    return new RealExpr(operand.apply(Operation.ATANH, Sort.REAL));
  }

  /** Returns the greatest integer that is not above this. */
  public IntExpr floor() {
    return new IntExpr(operand.apply(Operation.FLOOR, Sort.INT));
  }

  /** Returns the least integer that is not below this. */
  public IntExpr ceiling() {
    return new IntExpr(operand.apply(Operation.CEILING, Sort.INT));
  }

  /** Returns the nearest integer, away from zero at a half. */
  public IntExpr round() {
    return new IntExpr(operand.apply(Operation.ROUND, Sort.INT));
  }

  /** Returns the integer part. */
  public IntExpr trunc() {
    return new IntExpr(operand.apply(Operation.TRUNC, Sort.INT));
  }

  private RealExpr apply(Operation operation, RealExpr other) {
    return new RealExpr(operand.apply(operation, Sort.REAL, other.operand));
  }

  @Override
  public String toString() {
    return operand.toString();
  }
}
