package dev.trestle.fd.global;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The base of global constraints that explain eagerly, because their reasons need the data
 * structures of the run that pruned.
 *
 * <p>If clauses already enforce the whole constraint, the propagator is redundant. It then runs
 * less often each time that it prunes nothing.
 */
abstract class EagerPropagator extends ListPropagator implements Explainer.Eager {
  private static final int MAX_WAIT = 127;

  final FdStore store;

  private boolean redundant;
  private int wait;
  private int countdown;

  EagerPropagator(
      FdStore store, int events, List<IntVariable> variables, List<IntVariable> others) {
    super(Priority.COSTLY, events, variables, others);
    this.store = store;
  }

  /** Prunes, and gives reasons if there is a log to give them to. */
  abstract Outcome prune(@Nullable EventLog log);

  /** Says that others enforce the constraint, until the present state is undone. */
  final void markRedundant() {
    redundant = true;
    store.engine().trail().onUndo(() -> redundant = false);
  }

  @Override
  protected final Outcome propagate() {
    EventLog log = store.log();
    if (log == null || !redundant || log.level() == 0) {
      return prune(log);
    }
    if (--countdown >= 0) {
      return Outcome.FIXPOINT;
    }
    int events = log.size();
    log.charge(variables.length);
    Outcome outcome = prune(log);
    wait =
        outcome == Outcome.FAILED || log.size() > events ? wait / 4 : Math.min(MAX_WAIT, wait + 1);
    countdown = wait / 4;
    return outcome;
  }
}
