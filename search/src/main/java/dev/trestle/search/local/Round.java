package dev.trestle.search.local;

/** One walk of a local search, with one strategy and a set amount of work. It can be resumed. */
final class Round {
  /** Steps of a tight loop in one unit of work. */
  static final int STEPS_PER_UNIT = 6;

  /** Work is charged after so many steps. */
  static final int BATCH = 30_000;

  /** Rounding errors are cleared after so many times the steps that this takes. */
  private static final int REFRESH_PERIOD = 200;

  final Assignment assignment;

  /** Whether it ends at its first feasible point. */
  final boolean seeksFeasibility;

  private final Strategy strategy;
  private final long length;
  private long steps;
  private long refreshed;

  Round(Assignment assignment, Strategy strategy, boolean seeksFeasibility, long length) {
    this.assignment = assignment;
    this.strategy = strategy;
    this.seeksFeasibility = seeksFeasibility;
    this.length = assignment.network.decisions.length == 0 ? 0 : length;
  }

  boolean isOver() {
    return steps >= length || (seeksFeasibility && assignment.best().violations() == 0);
  }

  /** The work of the walk so far. */
  long work() {
    return 1 + steps / STEPS_PER_UNIT;
  }

  /** Walks on for about a millisecond, and returns the work that has not been charged yet. */
  long advance() {
    double progress = (double) steps / (double) Math.max(length, 1);
    while (assignment.steps < BATCH && !isOver()) {
      strategy.iterate(progress);
    }
    if (steps - refreshed > REFRESH_PERIOD * assignment.network.size) {
      refreshed = steps;
      assignment.refresh();
    }
    long done = assignment.steps;
    assignment.steps = 0;
    steps += done;
    return 1 + done / STEPS_PER_UNIT;
  }
}
