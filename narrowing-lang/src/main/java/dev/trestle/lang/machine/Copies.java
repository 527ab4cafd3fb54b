package dev.trestle.lang.machine;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Term;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;

/** Copies terms that must outlive the state that they were evaluated in. */
public final class Copies {
  private Copies() {}

  /** A copy of a normal form without references, since backtracking will take those back. */
  public static Term of(Term root, UnaryOperator<Term> leaves) {
    IdentityHashMap<Term, Term> copies = new IdentityHashMap<>(4);
    Deque<Term> work = new ArrayDeque<>(List.of(Term.resolve(root)));
    while (!work.isEmpty()) {
      Term term = work.element();
      if (copies.containsKey(term)) {
        work.pop();
      } else if (!(term instanceof Compound compound) || compound.arity() == 0) {
        copies.put(work.pop(), leaves.apply(term));
      } else {
        Term[] arguments = new Term[compound.arity()];
        int depth = work.size();
        for (int i = 0; i < arguments.length; i++) {
          Term argument = Term.resolve(compound.argument(i));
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
    return requireNonNull(copies.get(Term.resolve(root)));
  }
}
