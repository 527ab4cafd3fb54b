package dev.trestle.herbrand;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Walks over terms of any depth. */
public final class TermWalks {
  private static final int UNTRACKED_STEPS = 64;

  private TermWalks() {}

  /** Tests the leaves from left to right until one passes. A shared subterm may be skipped. */
  public static boolean anyLeaf(TermNode root, Predicate<TermNode> test) {
    Deque<TermNode> work = new ArrayDeque<>();
    Set<TermNode> seen = Collections.newSetFromMap(new IdentityHashMap<>(2));
    int forks = 0;
    for (TermNode next = root; next != null; next = work.poll()) {
      TermNode term = TermNode.resolve(next);
      if (!(term instanceof Compound compound)) {
        if (test.test(term)) {
          return true;
        }
      } else if (!forks(compound) || ++forks < UNTRACKED_STEPS || seen.add(compound)) {
        for (int i = compound.arity() - 1; i >= 0; i--) {
          work.push(compound.argument(i));
        }
      }
    }
    return false;
  }

  public static void forEachLeaf(TermNode root, Consumer<TermNode> action) {
    anyLeaf(
        root,
        leaf -> {
          action.accept(leaf);
          return false;
        });
  }

  /**
   * Whether a node has two compound arguments. Only such nodes can make a walk over a shared graph
   * exponential, so only they are remembered.
   */
  private static boolean forks(Compound compound) {
    int constructed = 0;
    for (int i = 0; i < compound.arity(); i++) {
      if (TermNode.resolve(compound.argument(i)) instanceof Compound argument
          && argument.arity() > 0) {
        constructed++;
      }
    }
    return constructed > 1;
  }
}
