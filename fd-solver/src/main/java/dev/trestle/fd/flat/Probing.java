package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Literals.positive;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;

/**
 * Failed-literal probing: tries each Boolean both ways at the root, within a budget. A side that
 * fails gives a unit clause, and a bound that both sides imply holds at the root.
 */
public final class Probing {
  private final Learner learner;
  private final EventLog log;
  private final Literals literals;

  // By view: the bound under the first side, and the literal whose trial set that.
  private final long[] reached;
  private final int[] reachedBy;

  private Probing(Learner learner) {
    this.learner = learner;
    log = learner.log();
    literals = log.literals();
    reached = new long[2 * log.store().variables().size()];
    reachedBy = new int[reached.length];
  }

  /** Returns false if the problem is refuted. The budget is in units of {@link EventLog#work}. */
  public static boolean run(Learner learner, long budget) {
    Probing probing = new Probing(learner);
    long end = learner.log().work() + budget;
    int count = probing.literals.count();
    for (int id = 1; id < count && learner.log().work() < end && learner.restart(); id++) {
      if (probing.literals.isOpen(positive(id))) {
        probing.tryBothSides(positive(id));
      }
    }
    return learner.restart();
  }

  private void tryBothSides(int literal) {
    int start = log.size();
    if (!survives(literal)) {
      return;
    }
    log.forEachBoundSince(
        start,
        view -> {
          reached[view] = log.bound(view);
          reachedBy[view] = literal;
        });
    if (!learner.restart() || !survives(negate(literal))) {
      return;
    }
    IntList common = new IntList();
    log.forEachBoundSince(
        start,
        view -> {
          if (reachedBy[view] == literal) {
            reached[view] = Math.min(reached[view], log.bound(view));
            common.add(view);
          }
        });
    learner.restart();
    for (int i = 0; i < common.size(); i++) {
      learner.addClause(literals.ofView(common.get(i), reached[common.get(i)]));
    }
  }

  private boolean survives(int literal) {
    boolean survives = learner.probe(literal);
    log.store().engine().statistics().add(Counter.PRESOLVED_LITERALS, survives ? 0 : 1);
    return survives;
  }
}
