package dev.trestle.real.convex;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.nlp.Expression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A quadratic function {@code linear + x' H x / 2} with exact coefficients, however its expression
 * was written.
 */
public final class Quadratic {
  private final LinearForm<Expression> linear;
  private final LinearForm<Expression> rest;

  /** The rows of the symmetric {@code H} that are not zero, by the index of their variable. */
  private final Map<Integer, LinearForm<Expression>> hessian = new TreeMap<>();

  private Quadratic(LinearForm<Expression> linear, LinearForm<Expression> rest) {
    this.linear = linear;
    this.rest = rest;
  }

  /** Multiplies out the terms of an expression that have a degree of at most 2. */
  public static Quadratic of(Expression expression, Limits limits) {
    return of(expression.form(), limits);
  }

  static Quadratic of(LinearForm<Expression> sum, Limits limits) {
    LinearForm.Builder<Expression> linear =
        new LinearForm.Builder<Expression>().add(sum.constant());
    LinearForm.Builder<Expression> rest = new LinearForm.Builder<>();
    Map<Integer, LinearForm.Builder<Expression>> rows = new HashMap<>();
    for (LinearForm.Addend<Expression> term : sum.addends()) {
      Expression node = term.variable();
      boolean isProduct = node.kind() == Expression.Kind.PRODUCT || node.isSquare();
      if (!isProduct || !node.operand(0).isLinear() || !node.operand(node.arity() - 1).isLinear()) {
        (node.kind() == Expression.Kind.VARIABLE ? linear : rest).add(node, term.coefficient());
        continue;
      }
      for (int first = 0; first < 2; first++) {
        LinearForm<Expression> a =
            node.operand(first % node.arity()).form().times(term.coefficient());
        LinearForm<Expression> b = node.operand((1 - first) % node.arity()).form();
        LinearForm<Expression> slopes = b.withConstant(Rational.ZERO);
        linear
            .add(slopes, a.constant())
            .add(first == 0 ? a.constant().multiply(b.constant()) : Rational.ZERO);
        if (a.size() > 1) {
          limits.check();
        }
        a.addends()
            .forEach(
                factor ->
                    rows.computeIfAbsent(
                            factor.variable().index(), unused -> new LinearForm.Builder<>())
                        .add(slopes, factor.coefficient()));
      }
    }
    Quadratic quadratic = new Quadratic(linear.build(), rest.build());
    rows.forEach((variable, row) -> quadratic.hessian.put(variable, row.build()));
    quadratic.hessian.values().removeIf(LinearForm::isConstant);
    return quadratic;
  }

  /** The terms of degree 0 and 1. */
  public LinearForm<Expression> linear() {
    return linear;
  }

  /** The terms of the expression that are no part of the quadratic. */
  public LinearForm<Expression> rest() {
    return rest;
  }

  public LinearForm<Expression> hessianRow(int variable) {
    return hessian.getOrDefault(variable, LinearForm.constant(Rational.ZERO));
  }

  /** The level sets of the quadratic. Null if there is a rest, or it is not strictly convex. */
  public @Nullable Ellipsoid ellipsoid(Limits limits) {
    List<Ellipsoid.Term> terms = new ArrayList<>();
    for (LinearForm.Addend<Expression> term : linear.addends()) {
      terms.add(new Ellipsoid.Term(term.variable().index(), -1, term.coefficient()));
    }
    for (Map.Entry<Integer, LinearForm<Expression>> row : hessian.entrySet()) {
      for (LinearForm.Addend<Expression> term : row.getValue().addends()) {
        Rational half = term.coefficient().divide(Rational.of(2));
        terms.add(new Ellipsoid.Term(row.getKey(), term.variable().index(), half));
      }
    }
    return rest.isConstant() ? Ellipsoid.of(terms, linear.constant(), limits) : null;
  }

  /** Whether it is proved convex, or for a negative sign concave. */
  public boolean isConvex(int sign, Limits limits) {
    return Semidefinite.holds(hessian, Rational.of(sign), limits);
  }
}
