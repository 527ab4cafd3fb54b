package dev.trestle.kernel;

import org.jspecify.annotations.Nullable;

/** Removes values that cannot be part of a solution of one constraint. */
public abstract class Propagator {
  final Priority priority;
  final int rank;

  // Set when it is posted.
  @Nullable PropagationQueue queue;
  int id;

  long failures;

  protected Propagator(Priority priority) {
    this.priority = priority;
    this.rank = priority.rank;
  }

  /** Subscribes to the events that should wake this propagator. Called once, when it is posted. */
  protected abstract void subscribe();

  /** Prunes. Once all its variables are fixed, it must fail unless the constraint holds. */
  protected abstract Outcome propagate();

  /** Its number in its engine, once it is posted. */
  public final int id() {
    return id;
  }

  public final boolean isActive() {
    return queue == null || !queue.isRetired(id);
  }

  /** How often this propagator has failed. Backtracking leaves the count alone. */
  public final long failures() {
    return failures;
  }
}
