package dev.trestle.fd;

import dev.trestle.kernel.Engine;

/**
 * Notices slow convergence, as in {@code X > Y, Y > X} over a wide domain.
 *
 * <p>Without a cycle, a variable narrows at most about once for each other variable in a round (the
 * Bellman-Ford bound). Past that, its changes stop waking propagators until the next round, unless
 * they fix it. That loses pruning but no solution, and every constraint is still checked when its
 * variables are fixed.
 */
final class StallDetector {
  private static final int ALLOWANCE = 500;

  private long round = -1;
  private long lastRun = -1;
  private int changes;

  /** Counts a change, once for each propagator run, and says whether there were too many. */
  boolean isStalled(Engine engine, int variableCount) {
    if (round != engine.round()) {
      round = engine.round();
      changes = 0;
    }
    long run = engine.statistics().propagations();
    if (run != lastRun) {
      lastRun = run;
      changes++;
    }
    return changes > ALLOWANCE + variableCount;
  }
}
