package dev.trestle.kernel;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the propagators of all solvers to a common fixpoint, over one trail. */
public final class Engine {
  private static final int LIMIT_CHECK_MASK = 0xFFF;

  private final Trail trail = new Trail();
  private final PropagationQueue queue = new PropagationQueue();
  private final Statistics statistics = new Statistics();
  private final Limits limits;

  private @Nullable Propagator running;
  private @Nullable Propagator failed;
  private boolean wokeItself;
  private long round;

  public Engine(Limits limits) {
    this.limits = limits;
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
    return running;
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
    propagator.subscribe();
    schedule(propagator);
  }

  public void schedule(Propagator propagator) {
    if (propagator.state == Propagator.IDLE) {
      propagator.state = Propagator.QUEUED;
      queue.add(propagator);
    } else {
      wokeItself |= propagator == running;
    }
  }

  /** Returns false on a conflict, after which the caller must undo. */
  public boolean propagate() {
    while (!queue.isEmpty()) {
      Propagator propagator = queue.remove();
      running = propagator;
      wokeItself = false;
      if ((++statistics.propagations & LIMIT_CHECK_MASK) == 0) {
        limits.check();
      }
      Outcome outcome = propagator.propagate();
      if (outcome == Outcome.FAILED) {
        propagator.failures++;
        failed = propagator;
        abandon();
        return false;
      }
      if (outcome == Outcome.ENTAILED) {
        propagator.state = Propagator.RETIRED;
        trail.save(propagator, null);
      } else if (outcome == Outcome.NO_FIXPOINT && wokeItself) {
        queue.add(propagator);
      } else {
        propagator.state = Propagator.IDLE;
      }
    }
    running = null;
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
    if (running != null) {
      running.state = Propagator.IDLE;
      running = null;
    }
    while (!queue.isEmpty()) {
      queue.remove().state = Propagator.IDLE;
    }
    round++;
  }
}
