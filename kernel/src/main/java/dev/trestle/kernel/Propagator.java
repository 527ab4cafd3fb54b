package dev.trestle.kernel;

import org.jspecify.annotations.Nullable;

/** Removes values that cannot be part of a solution of one constraint. */
public abstract class Propagator implements Undoable {
  static final int IDLE = 0;
  static final int QUEUED = 1;
  static final int RETIRED = 2;

  final int rank;
  int state = IDLE;
  long failures;

  protected Propagator(Priority priority) {
    this.rank = priority.rank;
  }

  /** Subscribes to the events that should wake this propagator. Called once, when it is posted. */
  protected abstract void subscribe();

  /** Prunes. Once all its variables are fixed, it must fail unless the constraint holds. */
  protected abstract Outcome propagate();

  public final boolean isActive() {
    return state != RETIRED;
  }

  /** How often this propagator has failed. Backtracking leaves the count alone. */
  public final long failures() {
    return failures;
  }

  @Override
  public final void undo(@Nullable Object saved) {
    state = IDLE;
  }
}
