package dev.trestle.kernel.schedule;

/**
 * A plug-in that a {@link Scheduler} runs in short turns.
 *
 * <p>Work is counted and not timed, so that a run repeats itself. One unit is about a tenth of a
 * microsecond: one change of a domain, or some thirty steps of a tight loop.
 */
public interface Worker {
  /** What the log and the statistics call it. */
  String name();

  /** How much work it deserves now, relative to the other workers. Zero leaves it out. */
  double share();

  /**
   * Takes one turn, and returns whether that found what the worker looks for.
   *
   * @param budget the work after which it should give way; what it takes beyond that delays its
   *     next turn
   */
  boolean step(long budget);
}
