package dev.trestle.formats.job;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The clock of one job, with its time limit and its cancellation. Any thread may use it. */
final class Deadline {
  /** Unwinds a reading that has run out of time. */
  static final class Overdue extends RuntimeException {
    private static final long serialVersionUID = 1;

    Overdue() {
      super(null, null, false, false);
    }
  }

  private final long start = System.nanoTime();
  private final @Nullable Duration limit;
  private volatile Duration reserve = Duration.ZERO;
  private volatile boolean isCancelled;

  /** Starts the clock. */
  Deadline(@Nullable Duration limit) {
    this.limit = limit;
  }

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /** Keeps so much of the time for printing the result. */
  void reserve(Duration time) {
    reserve = time;
  }

  void cancel() {
    isCancelled = true;
  }

  /** The time that is left for searching, or null if there is no limit. */
  @Nullable Duration left() {
    if (isCancelled) {
      return Duration.ZERO;
    }
    Duration left = limit == null ? null : limit.minus(reserve).minus(elapsed());
    return left != null && left.isNegative() ? Duration.ZERO : left;
  }

  boolean isDue() {
    return Duration.ZERO.equals(left());
  }

  /** Whether only the time that is kept for printing is left, if any is kept. */
  boolean isInReserve() {
    return !reserve.isZero() && isDue();
  }

  void checkpoint() {
    if (isDue()) {
      throw new Overdue();
    }
  }
}
