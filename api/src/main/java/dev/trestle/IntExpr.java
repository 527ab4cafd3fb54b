package dev.trestle;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.InRange;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An integer of any size that may depend on variables. Immutable, and it never overflows. */
public sealed class IntExpr implements NumExpr permits IntVar {
  final Operand operand;

  IntExpr(Operand operand) {
    this.operand = operand;
  }

  /** Returns a constant. */
  public static IntExpr of(long value) {
    return new IntExpr(Operand.constant(Rational.of(value)));
  }

  /** Returns a constant. */
  public static IntExpr of(BigInteger value) {
    return new IntExpr(Operand.constant(Rational.of(value)));
  }

  /** Returns a list of constants. */
  public static List<IntExpr> listOf(long... values) {
    return Arrays.stream(values).mapToObj(IntExpr::of).toList();
  }

  /** Returns the sum of any number of terms. */
  public static IntExpr sum(List<? extends IntExpr> terms) {
    List<Operand> parts = operands(terms);
    return new IntExpr(Operand.derived(Exprs.sum(Sort.INT, Operand.nodes(parts)), parts));
  }

  /** Returns the sum of an array of terms. */
  public static IntExpr sum(IntExpr... terms) {
    return sum(Arrays.asList(terms));
  }

  /** Returns the sum of a term for each index from 0 up to, but not including, the count. */
  public static IntExpr sum(int count, IntFunction<? extends IntExpr> term) {
    return sum(Operand.terms(count, term));
  }

  /** Returns the sum of each term times its factor. There must be as many of each. */
  public static IntExpr weightedSum(long[] factors, List<? extends IntExpr> terms) {
    return Globals.scalarProduct(listOf(factors), terms);
  }

  /** The same for an array of terms. */
  public static IntExpr weightedSum(long[] factors, IntExpr[] terms) {
    return weightedSum(factors, Arrays.asList(terms));
  }

  static List<Operand> operands(List<? extends IntExpr> terms) {
    List<Operand> operands = new ArrayList<>(terms.size());
    for (IntExpr term : terms) {
      operands.add(term.operand);
    }
    return operands;
  }

  /** Returns the sum. */
  public IntExpr plus(IntExpr other) {
    return new IntExpr(operand.combine(other.operand, (x, y) -> Exprs.add(Sort.INT, x, y)));
  }

  /** Returns the sum. */
  public IntExpr plus(long other) {
    return plus(of(other));
  }

  /** Returns the sum, which is a real. */
  public RealExpr plus(double other) {
    return toReal().plus(other);
  }

  /** Returns the sum, which is a real. */
  public RealExpr plus(BigDecimal other) {
    return toReal().plus(other);
  }

  /** Returns the sum, which is a real. */
  public RealExpr plus(Rational other) {
    return toReal().plus(other);
  }

  /** Returns the sum, which is a real. */
  public RealExpr plus(RealExpr other) {
    return toReal().plus(other);
  }

  /** Returns the difference. */
  public IntExpr minus(IntExpr other) {
    return new IntExpr(operand.combine(other.operand, (x, y) -> Exprs.subtract(Sort.INT, x, y)));
  }

  /** Returns the difference. */
  public IntExpr minus(long other) {
    return minus(of(other));
  }

  /** Returns the difference, which is a real. */
  public RealExpr minus(double other) {
    return toReal().minus(other);
  }

  /** Returns the difference, which is a real. */
  public RealExpr minus(BigDecimal other) {
    return toReal().minus(other);
  }

  /** Returns the difference, which is a real. */
  public RealExpr minus(Rational other) {
    return toReal().minus(other);
  }

  /** Returns the difference, which is a real. */
  public RealExpr minus(RealExpr other) {
    return toReal().minus(other);
  }

  /** Returns the product. */
  public IntExpr times(IntExpr other) {
    return apply(Operation.TIMES, other);
  }

  /** Returns the product. */
  public IntExpr times(long other) {
    return times(of(other));
  }

  /** Returns the product with the decimal that was typed, which is a real. */
  public RealExpr times(double other) {
    return toReal().times(other);
  }

  /** Returns the product, which is a real. */
  public RealExpr times(Rational other) {
    return toReal().times(other);
  }

  /** Returns the product, which is a real. */
  public RealExpr times(BigDecimal other) {
    return toReal().times(other);
  }

  /** Returns the product, which is a real. */
  public RealExpr times(RealExpr other) {
    return toReal().times(other);
  }

  /** Returns the quotient, rounded toward zero. */
  public IntExpr quotient(IntExpr other) {
    return apply(Operation.QUOTIENT, other);
  }

  /** Returns the quotient, rounded toward zero. */
  public IntExpr quotient(long other) {
    return quotient(of(other));
  }

  /** Returns the remainder that has the sign of this. */
  public IntExpr remainder(IntExpr other) {
    return apply(Operation.REMAINDER, other);
  }

  /** Returns the remainder that has the sign of this. */
  public IntExpr remainder(long other) {
    return remainder(of(other));
  }

  /** Returns the quotient, rounded down. */
  public IntExpr div(IntExpr other) {
    return apply(Operation.DIV, other);
  }

  /** Returns the quotient, rounded down. */
  public IntExpr div(long other) {
    return div(of(other));
  }

  /** Returns the remainder that has the sign of the divisor. */
  public IntExpr mod(IntExpr other) {
    return apply(Operation.MOD, other);
  }

  /** Returns the remainder that has the sign of the divisor. */
  public IntExpr mod(long other) {
    return mod(of(other));
  }

  /** Returns the power. A negative one is defined only for 1 and -1. */
  public IntExpr pow(IntExpr other) {
    return apply(Operation.INT_POWER, other);
  }

  /** Returns the power. A negative one is defined only for 1 and -1. */
  public IntExpr pow(long other) {
    return pow(of(other));
  }

  /** Returns the lesser of the two. */
  public IntExpr min(IntExpr other) {
    return apply(Operation.MIN, other);
  }

  /** Returns the lesser of the two. */
  public IntExpr min(long other) {
    return min(of(other));
  }

  /** Returns the greater of the two. */
  public IntExpr max(IntExpr other) {
    return apply(Operation.MAX, other);
  }

  /** Returns the greater of the two. */
  public IntExpr max(long other) {
    return max(of(other));
  }

  /** Returns this with the opposite sign. */
  public IntExpr negate() {
    return times(-1);
  }

  /** Returns the magnitude. */
  public IntExpr abs() {
    return new IntExpr(operand.apply(Operation.ABS, Sort.INT));
  }

  /** Returns the constraint that this equals the other. */
  public Constraint eq(IntExpr other) {
    return operand.compare(Sort.INT, Relation.EQ, other.operand);
  }

  /** Returns the constraint that this equals the other. */
  public Constraint eq(long other) {
    return eq(of(other));
  }

  /** Returns the constraint that this equals the other. */
  public Constraint eq(Number other) {
    return compare(Relation.EQ, other);
  }

  /** Returns the constraint that this differs from the other. */
  public Constraint ne(IntExpr other) {
    return operand.compare(Sort.INT, Relation.NE, other.operand);
  }

  /** Returns the constraint that this differs from the other. */
  public Constraint ne(long other) {
    return ne(of(other));
  }

  /** Returns the constraint that this differs from the other. */
  public Constraint ne(Number other) {
    return compare(Relation.NE, other);
  }

  /** Returns the constraint that this differs from the other. */
  public Constraint ne(RealExpr other) {
    return toReal().ne(other);
  }

  /** Returns the constraint that this is less than the other. */
  public Constraint lt(IntExpr other) {
    return operand.compare(Sort.INT, Relation.LT, other.operand);
  }

  /** Returns the constraint that this is less than the other. */
  public Constraint lt(long other) {
    return lt(of(other));
  }

  /** Returns the constraint that this is less than the other. */
  public Constraint lt(Number other) {
    return compare(Relation.LT, other);
  }

  /** Returns the constraint that this is less than the other. */
  public Constraint lt(RealExpr other) {
    return toReal().lt(other);
  }

  /** Returns the constraint that this is at most the other. */
  public Constraint le(IntExpr other) {
    return operand.compare(Sort.INT, Relation.LE, other.operand);
  }

  /** Returns the constraint that this is at most the other. */
  public Constraint le(long other) {
    return le(of(other));
  }

  /** Returns the constraint that this is at most the other. */
  public Constraint le(Number other) {
    return compare(Relation.LE, other);
  }

  /** Returns the constraint that this is at most the other. */
  public Constraint le(RealExpr other) {
    return toReal().le(other);
  }

  /** Returns the constraint that this is greater than the other. */
  public Constraint gt(IntExpr other) {
    return operand.compare(Sort.INT, Relation.GT, other.operand);
  }

  /** Returns the constraint that this is greater than the other. */
  public Constraint gt(long other) {
    return gt(of(other));
  }

  /** Returns the constraint that this is greater than the other. */
  public Constraint gt(Number other) {
    return compare(Relation.GT, other);
  }

  /** Returns the constraint that this is greater than the other. */
  public Constraint gt(RealExpr other) {
    return toReal().gt(other);
  }

  /** Returns the constraint that this is at least the other. */
  public Constraint ge(IntExpr other) {
    return operand.compare(Sort.INT, Relation.GE, other.operand);
  }

  /** Returns the constraint that this is at least the other. */
  public Constraint ge(long other) {
    return ge(of(other));
  }

  /** Returns the constraint that this is at least the other. */
  public Constraint ge(Number other) {
    return compare(Relation.GE, other);
  }

  /** Returns the constraint that this is at least the other. */
  public Constraint ge(RealExpr other) {
    return toReal().ge(other);
  }

  /** Returns the constraint that this lies between two bounds, or on one. */
  public Constraint between(long min, long max) {
    return member(IntegerSet.range(min, max));
  }

  /** Returns the constraint that this is one of the values. */
  public Constraint in(long... values) {
    return member(
        IntegerSet.of(Arrays.stream(values).mapToObj(value -> Span.of(value, value)).toList()));
  }

  /** Returns an indexical: the constraint that this lies in a range that depends on variables. */
  public Constraint in(IntRange range) {
    List<Operand> sources =
        Stream.concat(Stream.of(operand), range.range.allTerms().stream()).toList();
    return new Constraint(
        Operand.derived(InRange.of(operand.node(), range.range.map(Operand::node)), sources));
  }

  /** Returns the same number. An indexical whose range uses it waits until this is fixed. */
  public IntExpr val() {
    return new IntExpr(operand.apply(Operation.VALUE_OF, Sort.INT));
  }

  /** Returns the quotient, rounded up. */
  public IntExpr divUp(IntExpr other) {
    return negate().div(other).negate();
  }

  /** Returns a bridge: the constraint that this equals a real. Its negation is an antibridge. */
  public Constraint eq(RealExpr real) {
    return new Constraint(
        operand.combine(real.operand, (x, y) -> Formulas.bridge(x, y, Rational.ZERO)));
  }

  /** Returns the same number as a real. */
  @Override
  public RealExpr toReal() {
    return new RealExpr(operand.map(Exprs::toReal));
  }

  /** A null bound is infinite. */
  Constraint within(@Nullable Rational low, @Nullable Rational high) {
    IntegerSet above = low == null ? IntegerSet.ALL : IntegerSet.satisfying(Relation.GE, low);
    return member(high == null ? above : above.intersect(IntegerSet.satisfying(Relation.LE, high)));
  }

  /** A boxed integer comes here too, and must give what its {@code long} gives. */
  private Constraint compare(Relation relation, Number other) {
    Rational value = Operand.exact(other);
    return value.isInteger()
        ? operand.compare(Sort.INT, relation, Operand.constant(value))
        : toReal().operand.compare(Sort.REAL, relation, Operand.constant(value));
  }

  private Constraint member(IntegerSet set) {
    return new Constraint(operand.map(x -> Formulas.member(x, set)));
  }

  private IntExpr apply(Operation operation, IntExpr other) {
    return new IntExpr(operand.apply(operation, Sort.INT, other.operand));
  }

  @Override
  public String toString() {
    return operand.toString();
  }
}
