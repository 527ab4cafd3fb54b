package dev.trestle;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.model.text.Notation;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What every expression and constraint has: its graph, and the model whose variables it uses. */
record Operand(TermNode node, @Nullable Model owner) {
  static Operand constant(Rational value) {
    return new Operand(Numeral.of(value), null);
  }

  /** A node that was built from other operands, which must not belong to different models. */
  static Operand derived(TermNode node, List<Operand> sources) {
    Model owner = null;
    for (Operand source : sources) {
      owner = commonOwner(owner, source.owner);
    }
    return new Operand(node, owner);
  }

  static @Nullable Model commonOwner(@Nullable Model first, @Nullable Model second) {
    if (first != null && second != null && first != second) {
      throw new IllegalArgumentException("a variable of one Model cannot be used in another");
    }
    return first != null ? first : second;
  }

  static List<TermNode> nodes(List<Operand> operands) {
    List<TermNode> nodes = new ArrayList<>(operands.size());
    for (Operand operand : operands) {
      nodes.add(operand.node);
    }
    return nodes;
  }

  /** A term for each index below a count. */
  static <T> List<T> terms(int count, IntFunction<T> term) {
    if (count < 0) {
      throw new IllegalArgumentException("the count of terms is negative: " + count);
    }
    return IntStream.range(0, count).mapToObj(term).toList();
  }

  /** A {@code double} or a {@code float} means the decimal that was typed. */
  static Rational exact(Number number) {
    if (number instanceof Rational rational) {
      return rational;
    }
    if (number instanceof Double || (number instanceof Float single && !Float.isFinite(single))) {
      return Rational.of(number.doubleValue());
    }
    return Rational.parse(number.toString());
  }

  Operand map(UnaryOperator<TermNode> function) {
    return combine(this, (x, same) -> function.apply(x));
  }

  Operand combine(Operand other, BinaryOperator<TermNode> function) {
    Model common = commonOwner(owner, other.owner);
    try {
      return new Operand(function.apply(node, other.node), common);
    } catch (Refusal refusal) {
      throw new ArithmeticException(refusal.getMessage());
    }
  }

  Operand apply(Operation operation, Sort sort) {
    return map(x -> Exprs.apply(operation, sort, x));
  }

  Operand apply(Operation operation, Sort sort, Operand other) {
    return combine(other, (x, y) -> Exprs.apply(operation, sort, x, y));
  }

  Constraint compare(Sort sort, Relation relation, Operand other) {
    return new Constraint(combine(other, (x, y) -> Formulas.compare(sort, x, relation, y)));
  }

  /** The integer that this converts to a real, or else its own node. */
  TermNode unconverted() {
    return node instanceof Apply apply && apply.operation() == Operation.TO_REAL
        ? apply.operand(0)
        : node;
  }

  /** The variable that this is, or that it converts to a real. */
  Unknown variable() {
    if (unconverted() instanceof Unknown unknown) {
      return unknown;
    }
    throw new IllegalArgumentException(this + " is not a variable");
  }

  /** Null for the infinity of this sign, which bounds nothing. */
  static @Nullable Rational bound(Number number, int sign) {
    boolean isFloating = number instanceof Double || number instanceof Float;
    return isFloating && number.doubleValue() == sign * Double.POSITIVE_INFINITY
        ? null
        : exact(number);
  }

  @Override
  public String toString() {
    return Notation.of(node, owner == null ? List.of() : owner.problem.names);
  }
}
