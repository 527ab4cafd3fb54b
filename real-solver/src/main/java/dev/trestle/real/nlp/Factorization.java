package dev.trestle.real.nlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * {@code product = left * right}, for monomials that the graph does not connect in that way. It
 * lets a bound on {@code x y z} and one on {@code x z} say something of {@code y}.
 */
public record Factorization(Expression product, Expression left, Expression right) {
  private static final int MAX_MONOMIALS = 150;

  /** Those of a programme, or none if it has very many monomials. */
  public static List<Factorization> of(NonlinearProgram program) {
    List<Expression> products =
        program.nodes().stream().filter(node -> !node.monomial.containsKey(node)).toList();
    List<Factorization> found = new ArrayList<>();
    if (products.size() > MAX_MONOMIALS) {
      return found;
    }
    Map<Map<Expression, Integer>, Expression> byPowers = new HashMap<>();
    program.nodes().forEach(node -> byPowers.put(node.monomial, node));
    for (Expression product : products) {
      for (Expression left : products) {
        Map<Expression, Integer> rest = new HashMap<>(product.monomial);
        left.monomial.forEach(
            (base, exponent) -> rest.merge(base, -exponent, (a, b) -> a + b == 0 ? null : a + b));
        Expression right = byPowers.get(rest);
        boolean known =
            right == null
                || left == right
                || (products.contains(right) && right.index < left.index)
                || Arrays.asList(product.operands).containsAll(List.of(left, right));
        if (right != null && !known && right != product) {
          found.add(new Factorization(product, left, right));
        }
      }
    }
    return found;
  }
}
