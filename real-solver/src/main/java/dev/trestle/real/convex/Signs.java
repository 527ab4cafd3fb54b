package dev.trestle.real.convex;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.Row;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The signs of the nodes of a programme over a box, wherever they are defined. It knows more than
 * intervals do: that an exponential is never zero, and that a semidefinite quadratic keeps its
 * sign.
 */
final class Signs {
  private final Interval[] values;
  private final Limits limits;

  /** By intervals, and by the signs of the operands. */
  private final int[] plain;

  private final BitSet nonzero = new BitSet();
  private final Map<Expression, Integer> quadratics = new HashMap<>();

  Signs(NonlinearProgram program, Interval[] box, Limits limits) {
    this.limits = limits;
    values = program.enclose(box);
    plain = new int[values.length];
    for (Row bounds : program.bounds()) {
      nonzero.set(bounds.expression().index(), !bounds.admits(Rational.ZERO));
    }
    for (Expression node : program.nodes()) {
      plain[node.index()] = of(range(node)) != 0 ? of(range(node)) : byOperands(node);
      if (!range(node).contains(0) || hasNonzeroOperands(node)) {
        nonzero.set(node.index());
      }
    }
  }

  Interval range(Expression node) {
    return values[node.index()];
  }

  /** 1 if no member is negative, -1 if none is positive, and otherwise 0. */
  static int of(Interval range) {
    return range.isEmpty() ? 0 : range.low() >= 0 ? 1 : range.high() <= 0 ? -1 : 0;
  }

  /** The same for the values of a node. */
  int of(Expression node) {
    if (plain[node.index()] != 0) {
      return plain[node.index()];
    }
    return node.kind() == Expression.Kind.QUOTIENT
        ? ofQuadratic(node.operand(0)) * plain[node.operand(1).index()]
        : ofQuadratic(node);
  }

  /** The sign that all the terms of a form and its constant share, or 0. */
  int ofTerms(LinearForm<Expression> form) {
    int common = form.constant().signum();
    for (LinearForm.Addend<Expression> term : form.addends()) {
      int sign = term.coefficient().signum() * plain[term.variable().index()];
      if (sign == 0 || sign == -common) {
        return 0;
      }
      common = sign;
    }
    return common;
  }

  /** Whether a form is sure to have a sign, or unless that is strict to be zero. */
  boolean holds(LinearForm<Expression> form, int sign, boolean isStrict) {
    LinearForm<Expression> numerator = numerator(form);
    if (numerator != null && ofTerms(form) != sign) {
      int below = plain[form.variable(0).operand(1).index()];
      return ofTerms(numerator) * below == sign && (!isStrict || isNonzero(numerator));
    }
    return isStrict
        ? ofTerms(form) == sign && isNonzero(form)
        : ofTerms(form) == sign || ofQuadratic(form) == sign;
  }

  boolean isNonzero(Expression node) {
    return nonzero.get(node.index());
  }

  private boolean isNonzero(LinearForm<Expression> form) {
    return ofTerms(form) != 0
        && (form.constant().signum() != 0 || form.variables().stream().anyMatch(this::isNonzero));
  }

  private int byOperands(Expression node) {
    return switch (node.kind()) {
      case SUM -> {
        LinearForm<Expression> numerator = numerator(node.form());
        yield numerator == null || ofTerms(node.form()) != 0
            ? ofTerms(node.form())
            : ofTerms(numerator) * plain[node.operand(0).operand(1).index()];
      }
      case PRODUCT, QUOTIENT -> plain[node.operand(0).index()] * plain[node.operand(1).index()];
      default -> 0;
    };
  }

  private boolean hasNonzeroOperands(Expression node) {
    return switch (node.kind()) {
      case VARIABLE -> false;
      case SUM -> {
        LinearForm<Expression> numerator = numerator(node.form());
        yield isNonzero(node.form()) || (numerator != null && isNonzero(numerator));
      }
      case PRODUCT -> isNonzero(node.operand(0)) && isNonzero(node.operand(1));
      case QUOTIENT -> isNonzero(node.operand(0));
      case FUNCTION ->
          node.function() == Elementary.EXP
              || (node.function() instanceof Power && isNonzero(node.operand(0)));
    };
  }

  /** For {@code a + b n / d}, such as the complement of a probability, {@code a d + b n}. */
  static @Nullable LinearForm<Expression> numerator(LinearForm<Expression> sum) {
    if (sum.size() != 1 || sum.variable(0).kind() != Expression.Kind.QUOTIENT) {
      return null;
    }
    Expression quotient = sum.variable(0);
    return quotient
        .operand(1)
        .form()
        .times(sum.constant())
        .plus(quotient.operand(0).form(), sum.coefficient(0));
  }

  /** 1 if a node is a quadratic that is nowhere negative, -1 if nowhere positive, and else 0. */
  int ofQuadratic(Expression node) {
    if (node.kind() != Expression.Kind.SUM || node.isLinear()) {
      return 0;
    }
    return quadratics.computeIfAbsent(node, unused -> ofQuadratic(node.form()));
  }

  /** Tests the matrix of the quadratic in one more variable, which stands for the number 1. */
  int ofQuadratic(LinearForm<Expression> form) {
    Quadratic quadratic = Quadratic.of(form, limits);
    if (!quadratic.rest().isConstant()) {
      return 0;
    }
    // Any node that is no variable can name that one.
    Expression one = form.variable(form.size() - 1);
    if (one.kind() == Expression.Kind.VARIABLE) {
      return 0;
    }
    LinearForm<Expression> linear = quadratic.linear();
    Map<Integer, LinearForm<Expression>> rows = new TreeMap<>();
    form.variables().stream()
        .flatMapToInt(term -> Arrays.stream(term.support()))
        .forEach(j -> rows.put(j, quadratic.hessianRow(j)));
    for (LinearForm.Addend<Expression> term : linear.addends()) {
      rows.merge(
          term.variable().index(), LinearForm.of(one).times(term.coefficient()), LinearForm::plus);
    }
    rows.put(
        one.index(),
        linear
            .withConstant(Rational.ZERO)
            .plus(LinearForm.of(one), linear.constant().multiply(Rational.of(2))));
    rows.values().removeIf(LinearForm::isConstant);
    return Semidefinite.holds(rows, Rational.ONE, limits)
        ? 1
        : Semidefinite.holds(rows, Rational.ONE.negate(), limits) ? -1 : 0;
  }
}
