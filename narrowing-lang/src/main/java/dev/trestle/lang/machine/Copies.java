package dev.trestle.lang.machine;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;

/** Copies terms that must outlive the state that they were evaluated in. */
public final class Copies {
  private Copies() {}

  /** A copy of a normal form without references, since backtracking will take those back. */
  public static TermNode of(TermNode root, UnaryOperator<TermNode> leaves) {
    IdentityHashMap<TermNode, TermNode> copies = new IdentityHashMap<>(4);
    Deque<TermNode> work = new ArrayDeque<>(List.of(TermNode.resolve(root)));
    while (!work.isEmpty()) {
      TermNode term = work.element();
      if (copies.containsKey(term)) {
        work.pop();
      } else if (!(term instanceof Compound compound) || compound.arity() == 0) {
        copies.put(work.pop(), leaves.apply(term));
      } else {
        TermNode[] arguments = new TermNode[compound.arity()];
        int depth = work.size();
        for (int i = 0; i < arguments.length; i++) {
          TermNode argument = TermNode.resolve(compound.argument(i));
          if (copies.containsKey(argument)) {
            arguments[i] = requireNonNull(copies.get(argument));
          } else {
            work.push(argument);
          }
        }
        if (work.size() == depth) {
          copies.put(work.pop(), Compound.of(compound.symbol(), arguments));
        }
      }
    }
    return requireNonNull(copies.get(TermNode.resolve(root)));
  }
}
