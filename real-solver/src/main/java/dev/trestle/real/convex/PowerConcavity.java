package dev.trestle.real.convex;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nlp.Expression;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Power concavity, the one calculus behind norms, log-sum-exp, geometric means and quadratics over
 * linear forms. A function {@code g >= 0} has the <em>order</em> {@code s} if {@code g^s / s} is
 * concave, or for {@code s = 0} if {@code ln g} is. It then has every lower order too. So {@code g}
 * is concave if it has order 1, and convex if {@code 1 / g} has order -1.
 *
 * <ul>
 *   <li>{@code g^p} has order {@code s / p}.
 *   <li>A product has order {@code s t / (s + t)} if {@code s + t >= 0}, by Hölder's inequality.
 *   <li>A sum keeps an order of at least 1 that its terms share, and its reciprocal one of at least
 *       -1 that theirs share, by Minkowski's inequality.
 * </ul>
 */
final class PowerConcavity {
  private static final Rational MINUS_ONE = Rational.ONE.negate();

  private final Signs signs;

  /** Whether a node is convex, or for a negative sign concave. */
  private final BiPredicate<Expression, Integer> isConvex;

  private final Map<Integer, Optional<Rational>> known = new HashMap<>();
  private int depth;

  PowerConcavity(Signs signs, BiPredicate<Expression, Integer> isConvex) {
    this.signs = signs;
    this.isConvex = isConvex;
  }

  /** Whether the orders show that a node is convex, or for a negative sign concave. */
  boolean isConvex(Expression node, int sign) {
    int power = -sign * signs.of(node);
    return power != 0 && isAtLeast(byOperation(node, power), Rational.of(power));
  }

  /** The same for the logarithm of a node. */
  boolean hasConvexLogarithm(Expression node, int sign) {
    return signs.of(node) > 0 && isAtLeast(order(node, -sign), Rational.ZERO);
  }

  private static boolean isAtLeast(@Nullable Rational order, Rational least) {
    return order != null && order.compareTo(least) >= 0;
  }

  /** The order of the magnitude of a node to a power of 1 or -1, or null if none is known. */
  private @Nullable Rational order(Expression node, int power) {
    if (node.isLinear()) {
      return power < 0 || signs.of(node) != 0 ? Rational.of(power) : null;
    }
    Optional<Rational> answer = known.get(power * node.index());
    if (answer == null) {
      Rational order = ++depth < Convexity.MAX_DEPTH ? byOperation(node, power) : null;
      if (depth < Convexity.MAX_DEPTH
          && !isAtLeast(order, Rational.of(power))
          && signs.of(node) != 0
          && isConvex.test(node, -power * signs.of(node))) {
        order = Rational.of(power);
      }
      depth--;
      answer = Optional.ofNullable(order);
      known.put(power * node.index(), answer);
    }
    return answer.orElse(null);
  }

  private @Nullable Rational byOperation(Expression node, int power) {
    if (node.kind() == Expression.Kind.SUM) {
      return ofSum(node, power);
    }
    Expression first = node.operand(0);
    if (node.kind() != Expression.Kind.FUNCTION) {
      Expression second = node.operand(1);
      int other = node.kind() == Expression.Kind.QUOTIENT ? -power : power;
      if (isConstant(first) || isConstant(second)) {
        return isConstant(first) ? order(second, other) : order(first, power);
      }
      return ofProduct(order(first, power), order(second, other));
    }
    if (node.function() instanceof Power raised) {
      Rational order = order(first, power);
      return order == null ? null : order.divide(raised.exponent());
    }
    return node.function() == Elementary.EXP && isConvex.test(first, -power) ? Rational.ZERO : null;
  }

  private static boolean isConstant(Expression node) {
    return node.support().length == 0;
  }

  private static @Nullable Rational ofProduct(@Nullable Rational s, @Nullable Rational t) {
    if (s == null || t == null) {
      return null;
    }
    Rational sum = s.add(t);
    if (sum.signum() > 0) {
      return s.multiply(t).divide(sum);
    }
    return s.signum() == 0 && t.signum() == 0 ? Rational.ZERO : null;
  }

  private @Nullable Rational ofSum(Expression sum, int power) {
    Rational order = ofTerms(sum.form(), power);
    LinearForm<Expression> numerator = order == null ? Signs.numerator(sum.form()) : null;
    if (numerator != null) {
      Rational below = order(sum.operand(0).operand(1), -power);
      return numerator.isConstant() ? below : ofProduct(ofTerms(numerator, power), below);
    }
    // A quadratic that keeps its sign is the square of a norm.
    Rational ofSquare = Rational.of(-1, 2);
    return power < 0 && !isAtLeast(order, ofSquare) && signs.ofQuadratic(sum) != 0
        ? ofSquare
        : order;
  }

  private @Nullable Rational ofTerms(LinearForm<Expression> form, int power) {
    if (form.size() == 1 && form.constant().signum() == 0) {
      return order(form.variable(0), power);
    }
    if (signs.ofTerms(form) == 0) {
      return null;
    }
    Rational least = null;
    for (Expression term : form.variables()) {
      if (!isConstant(term)) {
        Rational order = order(term, power);
        if (order == null || order.compareTo(power > 0 ? Rational.ONE : MINUS_ONE) < 0) {
          return null;
        }
        least = least == null || order.compareTo(least) < 0 ? order : least;
      }
    }
    return least;
  }
}
