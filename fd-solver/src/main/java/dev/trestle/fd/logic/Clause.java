package dev.trestle.fd.logic;

import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Restorable;
import dev.trestle.kernel.Trail;
import java.util.ArrayList;
import java.util.List;

/**
 * Some literal holds. Only two that are not false are watched (Moskewicz et al., 2001), and the
 * watches go back with the search, like every other subscription.
 */
public final class Clause extends Propagator implements Restorable {
  private final Literal[] literals;
  private final Trail trail;

  // The two watches. All other literals up to the second are false.
  private int first;
  private int second = 1;

  private Clause(List<Literal> literals) {
    super(Priority.CHEAP);
    this.literals = literals.toArray(new Literal[0]);
    this.trail = literals.get(0).variable().store().engine().trail();
  }

  public static boolean post(List<Literal> literals) {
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
    open.get(0).variable().store().engine().post(new Clause(open));
    return true;
  }

  /** Posts that the truth holds exactly if some literal does. */
  public static boolean reify(List<Literal> literals, Literal truth) {
    if (!truth.isTrue()) {
      truth.variable().store().engine().post(new Consequence(literals, truth));
    }
    List<Literal> all = new ArrayList<>(literals);
    all.add(0, truth.negate());
    return post(all);
  }

  @Override
  protected void subscribe() {
    literals[0].whenFalse(this);
    literals[1].whenFalse(this);
  }

  @Override
  protected Outcome propagate() {
    int kept = literals[first].isFalse() ? -1 : first;
    for (int next = second; next < literals.length; next++) {
      if (literals[next].isFalse()) {
        continue;
      }
      if (kept >= 0) {
        if (literals[kept].isTrue() || literals[next].isTrue()) {
          return Outcome.ENTAILED;
        }
        watch(kept, next);
        return Outcome.FIXPOINT;
      }
      kept = next;
    }
    return Outcome.entailedIf(kept >= 0 && literals[kept].makeTrue());
  }

  private void watch(int newFirst, int newSecond) {
    if (newSecond == second) {
      return;
    }
    trail.save(this, first, second, 0);
    if (newFirst > second) {
      literals[newFirst].whenFalse(this);
    }
    literals[newSecond].whenFalse(this);
    first = newFirst;
    second = newSecond;
  }

  @Override
  public void restore(long oldFirst, long oldSecond, long unused) {
    first = (int) oldFirst;
    second = (int) oldSecond;
  }
}
