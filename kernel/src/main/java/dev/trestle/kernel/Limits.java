package dev.trestle.kernel;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Says when to give up: at a deadline, or when another thread asks. */
public final class Limits {
  private static final Duration GRACE = Duration.ofSeconds(5);
  private static final Duration CENTURY = Duration.ofDays(36_500);

  private final long start = System.nanoTime();
  private long allowedNanos;
  private volatile boolean cancelled;
  private boolean overrun;

  public Limits(@Nullable Duration timeLimit) {
    allowedNanos =
        timeLimit == null || timeLimit.compareTo(CENTURY) > 0
            ? Long.MAX_VALUE
            : timeLimit.toNanos();
  }

  public static Limits none() {
    return new Limits(null);
  }

  public void cancel() {
    cancelled = true;
  }

  /** Allows a little more time, once, to report what was found before the limit was reached. */
  public void allowGrace() {
    if (!overrun) {
      overrun = true;
      cancelled = false;
      allowedNanos = elapsed().plus(GRACE).toNanos();
    }
  }

  /** Whether the work has gone on past a limit, and so cannot be called complete. */
  public boolean isOverrun() {
    return overrun;
  }

  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /** Throws {@link LimitReached} if the work should stop. Reads the clock, so call it sparingly. */
  public void check() {
    if (cancelled || Thread.currentThread().isInterrupted()) {
      throw new LimitReached("cancelled");
    }
    if (allowedNanos != Long.MAX_VALUE && System.nanoTime() - start >= allowedNanos) {
      throw new LimitReached("time limit reached");
    }
  }
}
