package dev.trestle.model.expr;

import dev.trestle.herbrand.TermNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Walks over expression graphs, visiting a shared node once and using no recursion. */
public final class Graphs {
  private Graphs() {}

  /** The nodes below a term and the term itself, each after its operands. */
  public static List<Node> bottomUp(TermNode root) {
    List<Node> nodes = new ArrayList<>();
    Set<TermNode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    if (root instanceof Node node) {
      nodes.add(node);
    }
    for (int i = 0; i < nodes.size(); i++) {
      for (TermNode operand : nodes.get(i).operands()) {
        if (operand instanceof Node node && seen.add(node)) {
          nodes.add(node);
        }
      }
    }
    nodes.sort((a, b) -> a.height() - b.height());
    return nodes;
  }

  public static List<Unknown> unknowns(TermNode root) {
    List<Unknown> unknowns = new ArrayList<>();
    for (Node node : bottomUp(root)) {
      if (node instanceof Unknown unknown) {
        unknowns.add(unknown);
      }
    }
    return unknowns;
  }

  /**
   * The unknowns that formulas link to the given ones. A path passes only through unknowns that
   * satisfy the predicate.
   */
  public static Set<Unknown> reachable(
      Collection<Unknown> start, List<TermNode> formulas, Predicate<Unknown> conducts) {
    Map<Unknown, List<Deque<Unknown>>> links = new HashMap<>();
    for (TermNode formula : formulas) {
      Deque<Unknown> group = new ArrayDeque<>(unknowns(formula));
      group.forEach(
          unknown -> links.computeIfAbsent(unknown, unused -> new ArrayList<>()).add(group));
    }
    Set<Unknown> reached = new LinkedHashSet<>();
    Deque<Unknown> work = new ArrayDeque<>(start);
    while (!work.isEmpty()) {
      Unknown unknown = work.remove();
      if (conducts.test(unknown) && reached.add(unknown)) {
        for (Deque<Unknown> group : links.getOrDefault(unknown, List.of())) {
          work.addAll(group);
          group.clear();
        }
      }
    }
    return reached;
  }

  /** Rebuilds a term from the leaves up, passing each node that remains through a function. */
  public static TermNode rewrite(TermNode root, Function<Node, TermNode> rule) {
    IdentityHashMap<TermNode, TermNode> results = new IdentityHashMap<>();
    for (Node node : bottomUp(root)) {
      List<TermNode> operands = new ArrayList<>(node.operands());
      operands.replaceAll(operand -> results.getOrDefault(operand, operand));
      TermNode rebuilt = operands.equals(node.operands()) ? node : node.rebuild(operands);
      results.put(node, rebuilt instanceof Node open ? rule.apply(open) : rebuilt);
    }
    return results.getOrDefault(root, root);
  }
}
