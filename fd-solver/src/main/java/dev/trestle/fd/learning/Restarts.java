package dev.trestle.fd.learning;

/** Says when a run of the search has had enough conflicts. */
public final class Restarts {
  private static final int FEW = 10;

  private long conflicts;
  private long most;
  private long lastWork;

  /** Starts a run of just so many conflicts. */
  public Restarts after(long count) {
    conflicts = 0;
    most = count;
    lastWork = Long.MAX_VALUE;
    return this;
  }

  /** Lets the run end early, after a few conflicts, once the work of the log has reached this. */
  public Restarts until(long work) {
    lastWork = work;
    return this;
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
    return conflicts >= most || (work > lastWork && conflicts >= FEW);
  }
}
