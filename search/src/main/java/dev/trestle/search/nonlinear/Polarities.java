package dev.trestle.search.nonlinear;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds the maxima and minima that may be overstated, since everything wants them the other way.
 */
final class Polarities {
  private static final int WANTED_LOW = 1;
  private static final int WANTED_HIGH = 2;
  private static final int EITHER = WANTED_LOW | WANTED_HIGH;

  private final IdentityHashMap<TermNode, Integer> wishes = new IdentityHashMap<>();

  /** Whether the formulas say that a term is an unknown above zero. */
  private final Predicate<TermNode> isPositive;

  /** For formulas that must hold, and a cost that should be low. */
  Polarities(List<TermNode> formulas, TermNode cost, Predicate<TermNode> isPositive) {
    this.isPositive = isPositive;
    TermNode whole =
        Formulas.all(
            Stream.concat(
                    formulas.stream(),
                    Stream.of(Formulas.compare(Sort.REAL, cost, Relation.LE, Numeral.of(0))))
                .toList());
    // For a formula, high is true.
    wishes.put(whole, WANTED_HIGH);
    List<Node> nodes = Graphs.bottomUp(whole);
    for (int k = nodes.size() - 1; k >= 0; k--) {
      Node node = nodes.get(k);
      for (int position = 0; position < node.operands().size(); position++) {
        wishes.merge(node.operand(position), wish(node, position), (a, b) -> a | b);
      }
    }
  }

  private int wish(Node node, int position) {
    int own = wishes.getOrDefault(node, EITHER);
    if (node instanceof Connective connective) {
      return connective.kind() == Connective.Kind.AND || connective.kind() == Connective.Kind.OR
          ? own
          : EITHER;
    }
    if (node instanceof Comparison comparison
        && own == WANTED_HIGH
        && comparison.relation().holds(1) != comparison.relation().holds(-1)) {
      return comparison.relation().holds(-1) == (position == 0) ? WANTED_LOW : WANTED_HIGH;
    }
    if (node instanceof Sum sum) {
      return sum.factor(position).signum() >= 0 || own == EITHER ? own : EITHER - own;
    }
    return node instanceof Apply apply && risesWith(apply, position, own) ? own : EITHER;
  }

  /**
   * Whether an operation is sure not to fall as an operand moves against a wish, and stays defined.
   */
  private boolean risesWith(Apply apply, int position, int wish) {
    return switch (apply.operation()) {
      case MAX, MIN, EXP -> true;
      case TIMES -> isPositive.test(apply.operand(1 - position));
      case DIVIDE -> position == 0 && isPositive.test(apply.operand(1));
      case INT_POWER, REAL_POWER ->
          position == 0
              && wish == WANTED_LOW
              && isNonNegative(apply.operand(0))
              && apply.operand(1) instanceof Numeral exponent
              && exponent.value().signum() > 0;
      default -> false;
    };
  }

  private static boolean isNonNegative(TermNode term) {
    return (term instanceof Numeral number && number.value().signum() >= 0)
        || (term instanceof Apply apply
            && (apply.operation() == Operation.ABS
                || (apply.operation() == Operation.MAX
                    && apply.operands().stream()
                        .anyMatch(
                            operand -> operand instanceof Numeral && isNonNegative(operand)))));
  }

  /** Whether any value beyond a node on a side can stand in for it. */
  boolean mayExceed(Node node, int side) {
    return wishes.getOrDefault(node, EITHER) == (side > 0 ? WANTED_LOW : WANTED_HIGH);
  }
}
