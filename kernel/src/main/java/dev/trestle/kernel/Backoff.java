package dev.trestle.kernel;

/**
 * Exponential backoff for a costly heuristic: each failure lengthens the wait before the next try,
 * and a success halves it.
 */
public final class Backoff {
  private final int maxWait;
  private int wait;
  private int countdown;

  public Backoff(int maxWait) {
    this.maxWait = maxWait;
  }

  /** Counts one chance to try. */
  public boolean isDue() {
    return --countdown < 0;
  }

  public void tried(boolean succeeded) {
    wait = succeeded ? wait / 2 : Math.min(maxWait, wait + 1 + wait / 4);
    countdown = wait;
  }
}
