package dev.trestle.fd.learning;

/**
 * The restart limit of one run of the {@link Learner}, in conflicts and in work, and the Luby
 * sequence for such limits.
 */
public final class Restarts {
  /**
   * A run has at least this many conflicts before the work limit ends it, so each run learns
   * something.
   */
  private static final int MIN_CONFLICTS = 10;

  private long conflicts;
  private long conflictLimit;
  private long workLimit;
  private int leastConflicts;

  /** Starts a run that ends after {@code count} conflicts. */
  public Restarts after(long count) {
    conflicts = 0;
    conflictLimit = count;
    workLimit = Long.MAX_VALUE;
    leastConflicts = MIN_CONFLICTS;
    return this;
  }

  /** Also ends the run once {@link EventLog#work} has passed this value. */
  public Restarts until(long work) {
    workLimit = work;
    return this;
  }

  /** The same even if the run has had no conflict. */
  public Restarts strictlyUntil(long work) {
    leastConflicts = 0;
    return until(work);
  }

  /**
   * The sequence 1, 1, 2, 1, 1, 2, 4 and so on, counted from 1 (Luby, Sinclair and Zuckerman,
   * 1993).
   */
  public static long luby(long position) {
    long rest = position;
    while (Long.bitCount(rest + 1) != 1) {
      rest -= Long.highestOneBit(rest) - 1;
    }
    return (rest + 1) / 2;
  }

  /** How many conflicts the present run has had. */
  public long conflicts() {
    return conflicts;
  }

  void count() {
    conflicts++;
  }

  boolean isDue(long work) {
    return conflicts >= conflictLimit || (work > workLimit && conflicts >= leastConflicts);
  }
}
