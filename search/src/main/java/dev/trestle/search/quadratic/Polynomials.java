package dev.trestle.search.quadratic;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.problem.LinearTerms;
import dev.trestle.search.problem.Variables;
import java.util.HashMap;
import java.util.Map;

/** Multiplies out terms to exact polynomials of degree two, in the variables of one problem. */
final class Polynomials {
  /** Products of sums may multiply out to so many terms in all. */
  private static final long MAX_TERMS = 1_000_000;

  /** Terms that nest deeper are not looked into. */
  private static final int MAX_DEPTH = 50;

  private static final Numeral ZERO = Numeral.of(0);

  /** A variable, for which the second is -1, or a product with the lesser variable first. */
  record Monomial(int index, int first, int second) implements Indexed {
    boolean isProduct() {
      return second >= 0;
    }
  }

  private final Variables variables;
  private final Map<Long, Monomial> products = new HashMap<>();
  private long terms;
  private long written;
  private int depth;
  private boolean hasFailed;

  Polynomials(Variables variables) {
    this.variables = variables;
  }

  /** Whether some term was too large or no such polynomial. All results then mean nothing. */
  boolean hasFailed() {
    return hasFailed;
  }

  /** How many products the terms had as they were written. */
  long written() {
    return written;
  }

  static Monomial single(int variable) {
    return new Monomial(variable, variable, -1);
  }

  LinearForm<Monomial> of(TermNode term) {
    return difference(term, ZERO);
  }

  LinearForm<Monomial> difference(TermNode left, TermNode right) {
    hasFailed |= ++depth > MAX_DEPTH;
    LinearForm<Monomial> form = hasFailed ? fail() : Sum.linearize(left, right, this::leaf);
    depth--;
    return form;
  }

  private LinearForm<Monomial> fail() {
    hasFailed = true;
    return LinearForm.constant(Rational.ZERO);
  }

  private LinearForm<Monomial> operand(TermNode term) {
    return LinearTerms.unconverted(term) instanceof Unknown unknown
        ? LinearForm.of(single(unknown.index()))
        : of(term);
  }

  private LinearForm<Monomial> leaf(Expr leaf) {
    if (leaf instanceof Unknown) {
      return operand(leaf);
    }
    if (!(leaf instanceof Apply apply)) {
      return fail();
    }
    written += apply.operation() == Operation.TO_REAL ? 0 : 1;
    return switch (apply.operation()) {
      case TO_REAL -> operand(apply.operand(0));
      case TIMES -> times(operand(apply.operand(0)), operand(apply.operand(1)));
      case INT_POWER, REAL_POWER ->
          apply.operand(1).equals(Numeral.of(2)) ? square(operand(apply.operand(0))) : fail();
      default -> fail();
    };
  }

  private LinearForm<Monomial> square(LinearForm<Monomial> x) {
    return times(x, x);
  }

  LinearForm<Monomial> times(LinearForm<Monomial> x, LinearForm<Monomial> y) {
    terms += (long) x.size() * y.size();
    if (terms > MAX_TERMS) {
      return fail();
    }
    LinearForm.Builder<Monomial> product = new LinearForm.Builder<>();
    product.add(x, y.constant()).add(y.withConstant(Rational.ZERO), x.constant());
    for (LinearForm.Addend<Monomial> a : x.addends()) {
      for (LinearForm.Addend<Monomial> b : y.addends()) {
        if (a.variable().isProduct() || b.variable().isProduct()) {
          return fail();
        }
        product.add(
            product(a.variable().first, b.variable().first),
            a.coefficient().multiply(b.coefficient()));
      }
    }
    return product.build();
  }

  private Monomial product(int i, int j) {
    if (i == j && variables.isBoolean(i)) {
      return single(i);
    }
    int first = Math.min(i, j);
    int second = Math.max(i, j);
    int index = variables.size() + products.size();
    return products.computeIfAbsent(
        (long) first * variables.size() + second, unused -> new Monomial(index, first, second));
  }
}
