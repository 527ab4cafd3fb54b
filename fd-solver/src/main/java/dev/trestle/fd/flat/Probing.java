package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Literals.positive;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import java.util.Arrays;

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

  private final int count;
  private int next = 1;

  /** The literals that there are now are the ones that it will try. */
  public Probing(Learner learner) {
    this.learner = learner;
    log = learner.log();
    literals = log.literals();
    reached = new long[2 * log.store().variables().size()];
    reachedBy = new int[reached.length];
    count = literals.count();
    for (int id = 1; id < count; id++) {
      literals.pin(positive(id));
    }
  }

  /**
   * Goes on from where it stopped, to the last literal at most. Returns false if the problem is
   * refuted. The budget is in units of {@link EventLog#work}.
   */
  public boolean run(long budget) {
    long end = log.work() + budget;
    for (; next < count && log.work() < end && learner.restart(); next++) {
      if (literals.isOpen(positive(next))) {
        tryBothSides(positive(next));
      }
    }
    return learner.restart();
  }

  /** Whether it has tried every literal. */
  public boolean isFinished() {
    return next >= count;
  }

  /** Starts again from the first literal. New clauses and bounds may make others fail now. */
  public void rewind() {
    next = 1;
    Arrays.fill(reachedBy, 0);
  }

  private void tryBothSides(int literal) {
    int start = log.size();
    if (!survives(literal)) {
      return;
    }
    log.forEachBoundSince(
        start,
        view -> {
          // Later variables, such as the sums of cores, have no place here.
          if (view < reached.length) {
            reached[view] = log.bound(view);
            reachedBy[view] = literal;
          }
        });
    if (!learner.restart() || !survives(negate(literal))) {
      return;
    }
    IntList common = new IntList();
    log.forEachBoundSince(
        start,
        view -> {
          if (view < reached.length && reachedBy[view] == literal) {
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
