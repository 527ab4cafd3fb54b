package dev.trestle.search.problem;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;

/** Replaces the unknowns of many terms. What the terms share stays shared. */
public final class Substituter {
  private final Function<Unknown, TermNode> replacement;
  private final IdentityHashMap<TermNode, TermNode> results = new IdentityHashMap<>();

  public Substituter(Function<Unknown, TermNode> replacement) {
    this.replacement = replacement;
  }

  /** The term with its unknowns replaced, and folded as far as constants allow. */
  public TermNode apply(TermNode root) {
    Deque<Node> stack = new ArrayDeque<>();
    if (isPending(root)) {
      stack.push((Node) root);
    }
    while (!stack.isEmpty()) {
      Node node = stack.element();
      int waiting = stack.size();
      for (TermNode operand : node.operands()) {
        if (isPending(operand)) {
          stack.push((Node) operand);
        }
      }
      if (stack.size() == waiting && isPending(stack.pop())) {
        results.put(node, rebuilt(node));
      }
    }
    return known(root);
  }

  private boolean isPending(TermNode term) {
    return term instanceof Node && !(term instanceof Unknown) && !results.containsKey(term);
  }

  private TermNode known(TermNode term) {
    return term instanceof Unknown unknown
        ? replacement.apply(unknown)
        : term instanceof Node ? requireNonNull(results.get(term)) : term;
  }

  private TermNode rebuilt(Node node) {
    List<TermNode> operands = new ArrayList<>(node.operands());
    operands.replaceAll(this::known);
    if (node instanceof Flag && !(operands.get(0) instanceof Unknown)) {
      return Formulas.compare(Sort.INT, operands.get(0), Relation.EQ, Numeral.of(1));
    }
    return node.rebuild(operands);
  }
}
