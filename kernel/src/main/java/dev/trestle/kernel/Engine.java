package dev.trestle.kernel;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the propagators of all solvers to a common fixpoint, over one trail. */
public final class Engine {
  private static final int LIMIT_CHECK_MASK = 0xFFF;

  private final Trail trail = new Trail();
  final PropagationQueue queue = new PropagationQueue(trail);
  private final Statistics statistics;
  private final Limits limits;

  /** The number of the propagator that is running, or 0. */
  private int running;

  private @Nullable Propagator failed;
  private long round;

  public Engine(Limits limits) {
    this.limits = limits;
    statistics = new Statistics();
  }

  /** An engine that works for another on the same thread, within its limits and on its account. */
  public Engine(Engine owner) {
    limits = owner.limits;
    statistics = owner.statistics;
  }

  public Trail trail() {
    return trail;
  }

  public Statistics statistics() {
    return statistics;
  }

  public Limits limits() {
    return limits;
  }

  /** The cause of whatever changes now: a propagator, or null for a decision or a posting. */
  public @Nullable Propagator cause() {
    return running == 0 ? null : queue.get(running);
  }

  /** The number of the propagator that is running, or 0. */
  public int running() {
    return running;
  }

  /** One more than the greatest number of a propagator. */
  public int propagatorCount() {
    return queue.count();
  }

  public Propagator propagator(int id) {
    return queue.get(id);
  }

  /** The propagators that are not yet entailed, oldest first. */
  public List<Propagator> activePropagators() {
    return queue.active();
  }

  /** Switches off a propagator whose work others have taken over, until that is undone. */
  public void retire(Propagator propagator) {
    queue.finish(propagator.id, Outcome.ENTAILED);
  }

  /** Like {@link #schedule}, for a propagator that is known to have been posted. */
  public void wake(Propagator propagator) {
    queue.wake(propagator.id, propagator.rank);
  }

  /** The propagator that has failed since the last call, if any has. */
  public @Nullable Propagator takeFailed() {
    Propagator last = failed;
    failed = null;
    return last;
  }

  /** Counts the fixpoints and failures so far, so that stores can tell one round from the next. */
  public long round() {
    return round;
  }

  /** Adds a propagator until the present state is undone. It first runs at the next fixpoint. */
  public void post(Propagator propagator) {
    schedule(propagator);
    propagator.subscribe();
  }

  public void schedule(Propagator propagator) {
    queue.enrol(propagator);
    queue.wake(propagator.id, propagator.rank);
  }

  /** Returns false on a conflict, after which the caller must undo. */
  public boolean propagate() {
    return propagate(-1);
  }

  /**
   * Leaves out the costly propagators. That is no fixpoint, so the caller must undo or finish it.
   */
  public boolean propagateCheaply() {
    return propagate((1 << Priority.COSTLY.rank) - 1);
  }

  /** Whether no propagator is waiting to run. */
  public boolean isAtFixpoint() {
    return queue.isEmpty();
  }

  /** Runs the propagators whose priorities have a bit in a mask, which is the first few or all. */
  private boolean propagate(int ranks) {
    while (queue.hasAny(ranks)) {
      int id = queue.start();
      running = id;
      Propagator propagator = queue.get(id);
      if ((++statistics.propagations & LIMIT_CHECK_MASK) == 0
          || propagator.priority == Priority.COSTLY) {
        limits.check();
      }
      limits.clock().charge(1);
      Outcome outcome = propagator.propagate();
      if (statistics.observer != null) {
        statistics.observer.ran(propagator.priority, outcome == Outcome.FAILED);
      }
      if (outcome == Outcome.FAILED) {
        propagator.failures++;
        failed = propagator;
        abandon();
        return false;
      }
      queue.finish(id, outcome);
    }
    running = 0;
    round++;
    return true;
  }

  /** Marks the present state, which must be a fixpoint. */
  public long mark() {
    return trail.mark();
  }

  /** Returns to a mark, also after a failed posting or an exception in mid-propagation. */
  public void undoTo(long mark) {
    abandon();
    trail.undoTo(mark);
  }

  /** Computes something in a state that is thrown away afterwards. */
  public <T> T tentatively(Supplier<T> trial) {
    long barrier = trail.barrier();
    long mark = mark();
    try {
      return trial.get();
    } finally {
      undoTo(mark);
      trail.release(mark, barrier);
    }
  }

  private void abandon() {
    if (running != 0) {
      queue.finish(running, Outcome.FAILED);
    }
    running = 0;
    queue.clear();
    round++;
  }
}
