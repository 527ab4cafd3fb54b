package dev.trestle.herbrand;

import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Equality and disequality of finite terms.
 *
 * <p>A disequality is kept as the bindings that would make its sides equal (Colmerauer, 1984). It
 * is looked at again when one of them is touched, and passes to the {@link Theory} once only
 * foreign terms can tell its sides apart.
 */
public final class HerbrandStore {
  private final Trail trail;
  private final Theory theory;
  private final TrailedList<Disequality> disequalities;

  private long equations;
  private long examinations;

  public HerbrandStore(Trail trail, Theory theory) {
    this.trail = trail;
    this.theory = theory;
    this.disequalities = new TrailedList<>(trail);
  }

  /** How many equations have been solved so far. Backtracking leaves the count alone. */
  public long equations() {
    return equations;
  }

  /** How many disequalities have been examined so far, for the first time or again. */
  public long examinations() {
    return examinations;
  }

  public boolean unify(TermNode left, TermNode right) {
    equations++;
    Unifier unifier = new Unifier(trail, theory);
    if (!unifier.unify(left, right)) {
      return false;
    }
    for (Pair pair : unifier.foreign) {
      if (!equate(TermNode.resolve(pair.left()), TermNode.resolve(pair.right()))) {
        return false;
      }
    }
    for (Pair binding : unifier.bindings) {
      if (!wake((Variable) binding.left())) {
        return false;
      }
    }
    return true;
  }

  private boolean equate(TermNode left, TermNode right) {
    if (right instanceof Variable && !(left instanceof Variable)) {
      return equate(right, left);
    }
    if (!(left instanceof Variable variable)) {
      return theory.equate(left, right);
    }
    TermNode value = theory.adopt((Foreign) right);
    return value != null && bind(variable, value);
  }

  /** Binds an unbound variable to a term that is known not to contain it. */
  public boolean bind(Variable variable, TermNode value) {
    variable.link(value, trail);
    return variable.waiting == null || wake(variable);
  }

  private boolean wake(Variable variable) {
    for (Variable.Waiting entry = variable.waiting; entry != null; entry = entry.rest()) {
      Disequality disequality = entry.disequality();
      if (disequality.active) {
        disequality.active = false;
        trail.onUndo(() -> disequality.active = true);
        if (!differ(disequality.pairs(), disequality.type())) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Posts that the terms of at least one pair differ.
   *
   * @param type a note that {@link Disequality#type()} gives back. Null means that the terms are
   *     untyped, so that a variable which differs from a foreign term may still become anything
   */
  public boolean differ(List<Pair> pairs, @Nullable Object type) {
    examinations++;
    List<Pair> open = openPairs(pairs);
    if (open == null) {
      return true;
    }
    if (open.isEmpty()) {
      return false;
    }
    if (open.stream().allMatch(pair -> isForTheory(pair, type != null))) {
      return theory.separate(open);
    }
    if (open.size() == 1
        && open.get(0).right() instanceof Compound value
        && value.symbol().family().contains(Compound.TRUE.symbol())) {
      return bind((Variable) open.get(0).left(), Compound.of(value != Compound.TRUE));
    }
    Disequality disequality = new Disequality(open, type);
    disequalities.add(disequality);
    for (Pair pair : open) {
      suspend(disequality, pair.left());
      suspend(disequality, pair.right());
    }
    return true;
  }

  private static boolean isForTheory(Pair pair, boolean typed) {
    return (pair.left() instanceof Foreign || pair.right() instanceof Foreign)
        && (typed || !(pair.left() instanceof Variable || pair.right() instanceof Variable));
  }

  /** What must still be made equal for all pairs to be equal, or null if that cannot happen. */
  public @Nullable List<Pair> openPairs(List<Pair> pairs) {
    long barrier = trail.barrier();
    long mark = trail.mark();
    Unifier trial = new Unifier(trail, theory);
    boolean unifiable = pairs.stream().allMatch(pair -> trial.unify(pair.left(), pair.right()));
    trail.undoTo(mark);
    trail.release(mark, barrier);
    trial.bindings.addAll(trial.foreign);
    return unifiable ? trial.bindings : null;
  }

  private void suspend(Disequality disequality, TermNode side) {
    if (side instanceof Variable variable) {
      Variable.Waiting before = variable.waiting;
      variable.waiting = new Variable.Waiting(disequality, before);
      trail.onUndo(() -> variable.waiting = before);
    }
  }

  /** The disequalities that are neither settled nor handed to the theory, oldest first. */
  public List<Disequality> pending() {
    List<Disequality> pending = new ArrayList<>();
    for (Disequality disequality : disequalities) {
      if (disequality.active) {
        pending.add(disequality);
      }
    }
    return pending;
  }
}
