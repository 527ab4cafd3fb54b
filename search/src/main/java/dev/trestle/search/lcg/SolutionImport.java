package dev.trestle.search.lcg;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import java.util.Map;

/**
 * Lets a solution that was found elsewhere guide this search. It knows only the problem's own
 * variables, so those are set one by one, and propagation gives the values of the others.
 */
final class SolutionImport {
  /** The presolve of this search may have ruled the solution out. Then only a part of it is set. */
  private static final int MAX_CONFLICTS = 30;

  private SolutionImport() {}

  /** Starts from the root and goes back there. Nothing is learned. */
  static Snapshot snapshot(Map<IntVariable, Long> solution, Presolved presolved, long objective) {
    Learner learner = presolved.learner();
    EventLog log = learner.log();
    Literals literals = log.literals();
    int conflicts = 0;
    for (Map.Entry<IntVariable, Long> wish : solution.entrySet()) {
      IntVariable x = wish.getKey();
      long value = wish.getValue();
      for (int side = 0; side < 2 && conflicts < MAX_CONFLICTS && presolved.decides(x); side++) {
        int literal = presolved.bound(x, value, side == 0);
        if (literals.isOpen(literal) && !learner.branch(literal)) {
          learner.backjump(log.level() - 1);
          conflicts++;
        }
      }
    }
    long[] values =
        log.store().variables().snapshot().stream().mapToLong(IntVariable::min).toArray();
    solution.forEach((x, value) -> values[x.index()] = value);
    Snapshot snapshot = new Snapshot(values, literals, presolved.booleans(), objective);
    learner.backjump(0);
    return snapshot;
  }
}
