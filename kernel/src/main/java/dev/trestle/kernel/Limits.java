package dev.trestle.kernel;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Says when to give up: at a deadline, after some work, when another thread asks, or at the end of
 * a slice.
 */
public final class Limits {
  private static final Duration GRACE = Duration.ofMillis(900);
  private static final Duration CENTURY = Duration.ofDays(36_500);
  private static final long NEVER = Long.MAX_VALUE;

  /** The work that a look at the limits stands for. Loops that count nothing else end by it. */
  private static final long CHECK_WORK = 50;

  private final WorkClock clock;
  private final long start = System.nanoTime();
  private final @Nullable Limits parent;

  // Both in nanoseconds from the start.
  private volatile long deadline;
  private volatile long sliceEnd = NEVER;

  private volatile boolean cancelled;
  private volatile @Nullable BooleanSupplier condition;
  private boolean overrun;
  private boolean resumes;
  private volatile boolean stoppedMidStep;

  public Limits(@Nullable Duration timeLimit) {
    this(timeLimit, null, new WorkClock());
  }

  private Limits(@Nullable Duration timeLimit, @Nullable Limits parent, WorkClock clock) {
    this.clock = clock;
    this.deadline = after(timeLimit);
    this.parent = parent;
  }

  public static Limits none() {
    return new Limits(null);
  }

  /** Limits for a helper thread: they end with these, and can also be cancelled alone. */
  public Limits child() {
    return new Limits(null, this, clock);
  }

  /** Like {@link #child}, for a thread whose work is counted apart. */
  public Limits childWithOwnClock() {
    return new Limits(null, this, new WorkClock());
  }

  /** Counts the work, if that is limited. */
  public WorkClock clock() {
    return clock;
  }

  /** The time until the deadline, or null if there is none. */
  public @Nullable Duration timeLeft() {
    Duration inherited = parent == null ? null : parent.timeLeft();
    return deadline == NEVER ? inherited : Duration.ofNanos(deadline).minus(elapsed());
  }

  /**
   * Like {@link #child}, but cancelling it ends only the optimisation in hand, if that has a
   * solution.
   */
  public Limits resumingChild() {
    Limits child = child();
    child.resumes = true;
    return child;
  }

  private long after(@Nullable Duration time) {
    return time == null || time.compareTo(CENTURY) > 0 ? NEVER : elapsed().plus(time).toNanos();
  }

  public void cancel() {
    cancelled = true;
  }

  public boolean isCancelled() {
    return cancelled
        || Thread.currentThread().isInterrupted()
        || (parent != null && parent.isCancelled());
  }

  /** Adds a limit of the caller's own, which is tested at each check and on any thread. */
  public void stopWhen(BooleanSupplier isReached) {
    condition = isReached;
  }

  /**
   * Allows a little more time, once, to report what was found before the limit. A helper thread
   * reports nothing, so it gets none. Neither does work that was stopped in the middle of a step,
   * since its solvers may be inconsistent.
   */
  public void allowGrace() {
    if (resumes && !stoppedMidStep) {
      cancelled = false;
      checkWhole();
    } else if (parent != null || stoppedMidStep) {
      check();
    } else if (!overrun) {
      overrun = true;
      cancelled = false;
      deadline = after(GRACE);
    }
  }

  /** Whether the work has gone on past a limit, and so cannot be called complete. */
  public boolean isOverrun() {
    return overrun;
  }

  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /**
   * Does some work within a time slice, and returns nothing if the slice ends first. Without a
   * length, the slice lasts until {@link #endSlice}. Slices do not nest.
   */
  public <T> Optional<T> inSlice(@Nullable Duration length, Supplier<T> work) {
    sliceEnd = after(length);
    try {
      return Optional.of(work.get());
    } catch (LimitReached limit) {
      checkWhole();
      return Optional.empty();
    } finally {
      sliceEnd = NEVER;
    }
  }

  /** Any thread may call this, but only while the slice lasts. */
  public void endSlice() {
    sliceEnd = 0;
  }

  /** Throws {@link LimitReached} if the work should stop. Reads the clock, so call it sparingly. */
  public void check() {
    clock.charge(CHECK_WORK);
    poll();
  }

  /** Like {@link #check}, but it counts no work. A thread that waits for another must use this. */
  public void poll() {
    checkWhole();
    if (hasPassed(sliceEnd)) {
      throw new LimitReached("the slice has ended");
    }
  }

  /** Like {@link #poll}, but it ignores the time slice. */
  public void checkWhole() {
    if (cancelled || Thread.currentThread().isInterrupted()) {
      throw new LimitReached("cancelled");
    }
    if (hasPassed(deadline)) {
      throw new LimitReached("time limit reached");
    }
    if (clock.isSpent() && !overrun) {
      throw new LimitReached("work limit reached");
    }
    BooleanSupplier isReached = condition;
    if (isReached != null && !overrun && isReached.getAsBoolean()) {
      throw new LimitReached("search limit reached");
    }
    if (parent != null) {
      parent.checkWhole();
    }
  }

  /** Like {@link #checkWhole}, at a point where stopping may leave the solvers unfit to go on. */
  void checkMidStep() {
    try {
      checkWhole();
    } catch (LimitReached limit) {
      stoppedMidStep = true;
      throw limit;
    }
  }

  private boolean hasPassed(long moment) {
    return moment != NEVER && System.nanoTime() - start >= moment;
  }
}
