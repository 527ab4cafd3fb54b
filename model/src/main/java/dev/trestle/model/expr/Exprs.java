package dev.trestle.model.expr;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Total;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds numeric terms. Arithmetic is uniform: on known numbers it computes. */
public final class Exprs {
  private static final Rational MINUS_ONE = Rational.ONE.negate();
  private static final List<Rational> PLUS = List.of(Rational.ONE, Rational.ONE);
  private static final List<Rational> MINUS = List.of(Rational.ONE, MINUS_ONE);

  private Exprs() {}

  public static TermNode add(Sort sort, TermNode left, TermNode right) {
    return left instanceof Numeral a && right instanceof Numeral b
        ? Numeral.of(a.value().add(b.value()))
        : new Sum(sort, List.of(left, right), PLUS);
  }

  public static TermNode subtract(Sort sort, TermNode left, TermNode right) {
    return left instanceof Numeral a && right instanceof Numeral b
        ? Numeral.of(a.value().subtract(b.value()))
        : new Sum(sort, List.of(left, right), MINUS);
  }

  public static TermNode negate(Sort sort, TermNode term) {
    return scale(sort, term, MINUS_ONE);
  }

  public static TermNode scale(Sort sort, TermNode term, Rational factor) {
    return sum(sort, List.of(term), List.of(factor));
  }

  public static TermNode sum(Sort sort, List<TermNode> terms) {
    return sum(sort, terms, Collections.nCopies(terms.size(), Rational.ONE));
  }

  /** Keeps the lists. Factors must be whole if the sort is INT. */
  public static TermNode sum(Sort sort, List<TermNode> terms, List<Rational> factors) {
    for (TermNode term : terms) {
      if (!(term instanceof Numeral)) {
        return new Sum(sort, terms, factors);
      }
    }
    Total total = new Total(Rational.ZERO);
    for (int i = 0; i < terms.size(); i++) {
      Rational value = ((Numeral) terms.get(i)).value();
      // Most values in a solution of a large model are zero.
      if (value.signum() != 0) {
        total.add(factors.get(i), value);
      }
    }
    return Numeral.of(total.value());
  }

  /** A power of a root of a positive fraction as one power, so that {@code sqrt 2 ^ 2} is 2. */
  private static @Nullable TermNode mergedRoot(TermNode root, @Nullable Rational exponent) {
    return exponent != null
            && root instanceof Apply inner
            && inner.operation() == Operation.REAL_POWER
            && inner.operand(0) instanceof Numeral base
            && base.value().signum() > 0
            && inner.operand(1) instanceof Numeral degree
        ? apply(
            Operation.REAL_POWER, Sort.REAL, base, Numeral.of(degree.value().multiply(exponent)))
        : null;
  }

  public static TermNode toReal(TermNode integer) {
    return apply(Operation.TO_REAL, Sort.REAL, integer);
  }

  /** A real constant that is known only to lie in an interval. */
  public static TermNode enclosed(Interval range) {
    return new Enclosed(range, range);
  }

  /** Like {@link #enclosed}, for a constant that prints as an estimate within the interval. */
  public static TermNode estimated(Interval range, Interval estimate) {
    return new Enclosed(range, estimate);
  }

  /** A coordinate of a solution: a numeral if it is exact. */
  public static TermNode constant(Witness.Value value) {
    return value.isExact() ? Numeral.of(value.low()) : enclosed(value.enclosure());
  }

  public static TermNode indicator(TermNode formula) {
    return formula instanceof Formula open
        ? new Indicator(open)
        : Numeral.of(formula == Compound.TRUE ? 1 : 0);
  }

  public static TermNode apply(Operation operation, Sort sort, TermNode... operands) {
    return apply(operation, sort, List.of(operands));
  }

  static TermNode apply(Operation operation, Sort sort, List<TermNode> operands) {
    TermNode x = operands.get(0);
    TermNode y = operands.get(operands.size() - 1);
    TermNode condition = operation.condition(x, y);
    boolean defined = condition == Compound.TRUE;
    Rational exactY = y instanceof Numeral numeral ? numeral.value() : null;
    Rational exact =
        defined && exactY != null && x instanceof Numeral numeral
            ? Folding.exact(operation, numeral.value(), exactY)
            : null;
    if (exact != null) {
      return Numeral.of(exact);
    }
    TermNode merged =
        mergedRoot(
            x,
            operation == Operation.TIMES && x == y
                ? Rational.of(2)
                : operation == Operation.REAL_POWER ? exactY : null);
    if (merged != null) {
      return merged;
    }
    if (operation == Operation.TIMES && exactY != null) {
      return scale(sort, x, exactY);
    }
    if (operation == Operation.TIMES && x instanceof Numeral factor) {
      return scale(sort, y, factor.value());
    }
    if (operation == Operation.DIVIDE && defined && exactY != null) {
      return scale(sort, x, Rational.ONE.divide(exactY));
    }
    if (!defined || !Expr.areConstants(operands)) {
      return new Apply(operation, sort, operands, condition, null);
    }
    Interval first = requireNonNull(Expr.enclosure(x));
    if (sort == Sort.INT) {
      Rational whole = Folding.roundThroughout(operation, first);
      return whole != null
          ? Numeral.of(whole)
          : new Apply(operation, sort, operands, condition, null);
    }
    return new Apply(
        operation,
        sort,
        operands,
        condition,
        Folding.enclose(operation, first, requireNonNull(Expr.enclosure(y)), exactY));
  }
}
