package dev.trestle.fd.logic;

import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Restatable;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.TrailedLong;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A clause over 0/1 variables, for search without learning. It uses two watched literals (Moskewicz
 * et al., 2001), but its watches are restored on backtracking like every other subscription.
 */
public final class Clause extends Propagator implements Restatable {
  private final Literal[] literals;
  // The positions of the two watches, in the halves of a word.
  // All other literals up to the second are false.
  private final TrailedLong watches;

  /** If this clause is one direction of a reified disjunction, the other direction. */
  private final @Nullable Consequence definition;

  private Clause(List<Literal> literals, @Nullable Consequence definition) {
    super(Priority.CHEAP);
    this.definition = definition;
    this.literals = literals.toArray(new Literal[0]);
    watches = new TrailedLong(literals.get(0).variable().store().engine().trail(), 1);
  }

  public static boolean post(List<Literal> literals) {
    return post(literals, null);
  }

  private static boolean post(List<Literal> literals, @Nullable Consequence definition) {
    List<Literal> open = new ArrayList<>();
    for (Literal literal : literals) {
      if (literal.isTrue()) {
        return true;
      }
      if (!literal.isFalse()) {
        open.add(literal);
      }
    }
    if (open.size() < 2) {
      return !open.isEmpty() && open.get(0).makeTrue();
    }
    open.get(0).variable().store().engine().post(new Clause(open, definition));
    return true;
  }

  /** Posts that the truth holds exactly if some literal does. */
  public static boolean reify(List<Literal> literals, Literal truth) {
    Consequence definition = truth.isTrue() ? null : new Consequence(literals, truth);
    if (definition != null) {
      truth.variable().store().engine().post(definition);
    }
    List<Literal> all = new ArrayList<>(literals);
    all.add(0, truth.negate());
    return post(all, definition);
  }

  @Override
  protected void subscribe() {
    literals[0].whenFalse(this);
    literals[1].whenFalse(this);
  }

  @Override
  protected Outcome propagate() {
    int first = (int) (watches.get() >> Integer.SIZE);
    int second = watches.getInt();
    int kept = literals[first].isFalse() ? -1 : first;
    for (int next = second; next < literals.length; next++) {
      if (literals[next].isFalse()) {
        continue;
      }
      if (kept >= 0) {
        if (literals[kept].isTrue() || literals[next].isTrue()) {
          return Outcome.ENTAILED;
        }
        watch(kept, next, second);
        return Outcome.FIXPOINT;
      }
      kept = next;
    }
    return Outcome.entailedIf(kept >= 0 && literals[kept].makeTrue());
  }

  private void watch(int first, int second, int oldSecond) {
    if (first > oldSecond) {
      literals[first].whenFalse(this);
    }
    if (second > oldSecond) {
      literals[second].whenFalse(this);
    }
    watches.set((long) first << Integer.SIZE | second);
  }

  @Override
  public boolean restate(FlatModel model) {
    // An active Consequence restates both directions.
    if (definition == null || !definition.isActive()) {
      model.clause(Literal.numbers(literals, model));
    }
    return true;
  }
}
