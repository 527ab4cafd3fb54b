package dev.trestle.model.expr;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Total;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Evaluates terms at given values of the unknowns, by their definitions and without any solver. */
public final class Evaluation {
  /** Up to this height a term is walked as a tree, which needs no table of its shared nodes. */
  private static final int SHALLOW = 6;

  /** The height of a sum of integers that are taken as reals. */
  private static final int FLAT_SUM = 3;

  /** Nested products double the length of a fraction, so past this one it is only enclosed. */
  private static final double MAX_EXACT_BITS = 1 << 15;

  private final Function<Unknown, TermNode> values;
  private final double maxBits;
  private final IdentityHashMap<TermNode, TermNode> known = new IdentityHashMap<>(4);

  /** Exact wherever the values are fractions. They must not change between calls. */
  public Evaluation(Function<Unknown, TermNode> values) {
    this(values, Double.POSITIVE_INFINITY);
  }

  private Evaluation(Function<Unknown, TermNode> values, double maxBits) {
    this.values = values;
    this.maxBits = maxBits;
  }

  /** Evaluates at a solution, and encloses the real results that are too long to compute. */
  public static Evaluation enclosing(Function<Unknown, Witness.Value> solution) {
    return new Evaluation(unknown -> Exprs.constant(solution.apply(unknown)), MAX_EXACT_BITS);
  }

  /**
   * The value, or what is left of the term if that is undefined or only enclosed. An atomic formula
   * with an undefined operand is false.
   */
  public TermNode of(TermNode term) {
    if (term instanceof Unknown unknown) {
      return values.apply(unknown);
    }
    if (!(term instanceof Node node)) {
      return term;
    }
    TermNode quick =
        node instanceof Sum sum && sum.height() <= FLAT_SUM ? ofFlat(sum) : numeralOf(node);
    return quick != null ? quick : node.height() > SHALLOW ? ofDeep(node) : fold(node);
  }

  /** Null unless the term is a number, or an unknown with an exact value, perhaps as a real. */
  private @Nullable Numeral numeralOf(TermNode term) {
    TermNode inner =
        term instanceof Apply apply && apply.operation() == Operation.TO_REAL
            ? apply.operand(0)
            : term;
    return (inner instanceof Unknown unknown ? values.apply(unknown) : inner)
            instanceof Numeral numeral
        ? numeral
        : null;
  }

  /** Adds up a row of a linear model without building anything. Null if it is no such row. */
  private @Nullable Numeral ofFlat(Sum sum) {
    Total total = new Total(Rational.ZERO);
    for (int k = 0; k < sum.operands().size(); k++) {
      Numeral value = numeralOf(sum.operand(k));
      if (value == null) {
        return null;
      }
      if (value.value().signum() != 0) {
        total.add(sum.factor(k), value.value());
      }
    }
    return Numeral.of(total.value());
  }

  private TermNode ofDeep(Node root) {
    Deque<Node> stack = new ArrayDeque<>(List.of(root));
    while (!known.containsKey(root)) {
      Node node = stack.element();
      int waiting = stack.size();
      for (TermNode operand : node.operands()) {
        if (operand instanceof Node deep && deep.height() > SHALLOW && !known.containsKey(deep)) {
          stack.push(deep);
        }
      }
      if (stack.size() == waiting && !known.containsKey(stack.pop())) {
        known.put(node, fold(node));
      }
    }
    return known.getOrDefault(root, root);
  }

  /** The deep operands must be known. */
  private TermNode fold(Node node) {

    List<TermNode> operands = new ArrayList<>(node.operands().size());
    for (TermNode operand : node.operands()) {
      TermNode value =
          operand instanceof Node inner && inner.height() > SHALLOW ? known.get(inner) : null;
      value = value != null ? value : of(operand);
      if (value instanceof Apply partial && partial.condition() == Compound.FALSE) {
        return node instanceof Formula ? Compound.FALSE : value;
      }
      operands.add(value);
    }
    if (node instanceof Apply apply
        && apply.sort() == Sort.REAL
        && operands.get(0) instanceof Numeral x
        && operands.get(operands.size() - 1) instanceof Numeral y
        && bits(apply.operation(), x, y) > maxBits) {
      operands.set(0, Exprs.enclosed(Interval.enclosing(x.value())));
    }
    return node.rebuild(operands);
  }

  /** About how long the exact result is, for the operations that can multiply the length. */
  private static double bits(Operation operation, Numeral x, Numeral y) {
    return switch (operation) {
      case TIMES, DIVIDE, LOG -> (double) Powers.bits(x.value()) + Powers.bits(y.value());
      case REAL_POWER -> (Powers.bits(x.value()) - 1) * Math.abs(y.value().doubleValue());
      default -> 0;
    };
  }
}
