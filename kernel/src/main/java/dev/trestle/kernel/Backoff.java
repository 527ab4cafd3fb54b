package dev.trestle.kernel;

/** Says when to try a costly heuristic again. Each try in vain lengthens the wait for the next. */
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
