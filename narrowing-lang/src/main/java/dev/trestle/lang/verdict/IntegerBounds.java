package dev.trestle.lang.verdict;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Posted;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rounds the comparisons of reals whose only unknown left is a converted integer, as {@code 0.5 <=
 * 250 * toReal B}. An answer so shows the same domain whether the reals were fixed before such a
 * comparison was posted or after it.
 */
public final class IntegerBounds {
  private IntegerBounds() {}

  /** Returns false on a conflict. */
  public static boolean post(Mediator mediator) {
    boolean fixedOne = !mediator.bridges().isEmpty();
    while (fixedOne && !mediator.integers().stream().allMatch(integer -> integer.isFixed())) {
      fixedOne = false;
      for (Posted posted : mediator.log()) {
        Bound bound = bound(mediator, posted.formula());
        if (bound != null && !mediator.post(Formulas.member(bound.integer, bound.values))) {
          return false;
        }
        fixedOne |= bound != null && mediator.integer(bound.integer).isFixed();
      }
    }
    return true;
  }

  private record Bound(Unknown integer, IntegerSet values) {}

  /** What the formula leaves of the domain of its integer, if it takes anything from it. */
  private static @Nullable Bound bound(Mediator mediator, TermNode formula) {
    if (!(formula instanceof Comparison posted
        && posted.sort() == Sort.REAL
        && mediator.simplify(posted) instanceof Comparison comparison)) {
      return null;
    }
    List<Unknown> unknowns = Graphs.unknowns(comparison);
    if (unknowns.size() != 1
        || unknowns.get(0).sort() != Sort.INT
        || !Graphs.bottomUp(comparison).stream()
            .allMatch(node -> node == comparison || isLinear(node))) {
      return null;
    }
    LinearForm<Unknown> form = linear(comparison.operand(0), comparison.operand(1));
    if (form.isConstant()) {
      return null;
    }
    Rational factor = form.coefficient(0);
    IntegerSet domain = mediator.integer(form.variable(0)).domain();
    IntegerSet left =
        domain.intersect(
            IntegerSet.satisfying(
                comparison.relation().scaledBy(factor.signum()),
                form.constant().negate().divide(factor)));
    return left.equals(domain) ? null : new Bound(form.variable(0), left);
  }

  private static boolean isLinear(Node node) {
    return node instanceof Unknown
        || node instanceof Sum
        || (node instanceof Apply apply && apply.operation() == Operation.TO_REAL);
  }

  private static LinearForm<Unknown> linear(TermNode left, TermNode right) {
    return Sum.linearize(
        left,
        right,
        leaf ->
            leaf instanceof Unknown unknown
                ? LinearForm.of(unknown)
                : linear(leaf.operand(0), Numeral.of(0)));
  }
}
