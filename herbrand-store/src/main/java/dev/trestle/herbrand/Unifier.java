package dev.trestle.herbrand;

import dev.trestle.kernel.Trail;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * One run of unification with occurs check, without recursion. It binds variables to constructed
 * terms, and sets aside the pairs that only a {@link Theory} can judge.
 */
final class Unifier {
  /** Shared subterms are remembered only after this many steps, so small terms need no table. */
  private static final int UNTRACKED_STEPS = 64;

  /** The bindings made, each with its variable on the left. */
  final List<Pair> bindings = new ArrayList<>();

  final List<Pair> foreign = new ArrayList<>();

  private final Trail trail;
  private final Theory theory;
  private final Deque<TermNode> work = new ArrayDeque<>();
  private final IdentityHashMap<TermNode, TermNode> unified = new IdentityHashMap<>(2);
  private int steps;

  Unifier(Trail trail, Theory theory) {
    this.trail = trail;
    this.theory = theory;
  }

  boolean unify(TermNode left, TermNode right) {
    work.push(right);
    work.push(left);
    while (!work.isEmpty()) {
      if (!step(simplify(work.pop()), simplify(work.pop()))) {
        return false;
      }
    }
    return true;
  }

  private TermNode simplify(TermNode term) {
    TermNode resolved = TermNode.resolve(term);
    return resolved instanceof Foreign leaf ? theory.simplify(leaf) : resolved;
  }

  private boolean step(TermNode left, TermNode right) {
    if (left == right && !(left instanceof Foreign)) {
      return true;
    }
    if (left instanceof Foreign || right instanceof Foreign) {
      foreign.add(new Pair(left, right));
      return true;
    }
    if (left instanceof Variable variable) {
      return bind(variable, right);
    }
    if (right instanceof Variable variable) {
      return bind(variable, left);
    }
    if (!(left instanceof Compound a) || !(right instanceof Compound b)) {
      return left.equals(right);
    }
    if (a.symbol() != b.symbol()) {
      return false;
    }
    if (++steps > UNTRACKED_STEPS && a.arity() > 1 && unified.put(a, b) == b) {
      return true;
    }
    for (int i = a.arity() - 1; i >= 0; i--) {
      work.push(b.argument(i));
      work.push(a.argument(i));
    }
    return true;
  }

  private boolean bind(Variable variable, TermNode value) {
    if (value instanceof Compound && TermWalks.anyLeaf(value, leaf -> leaf == variable)) {
      return false;
    }
    // The younger variable points to the older, which keeps chains short and saves trailing.
    if (value instanceof Variable other && other.birth() > variable.birth()) {
      return bind(other, variable);
    }
    variable.link(value, trail);
    bindings.add(new Pair(variable, value));
    return true;
  }
}
