package dev.trestle.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Counts the work of one thread, for a search that must repeat itself. One unit is about a tenth of
 * a microsecond.
 *
 * <p>It counts only once it has been started, and only for the thread that owns it. So a thread
 * that merely borrows the {@link Limits} cannot make the count depend on timing.
 */
public final class WorkClock {
  /** What a thread does each time that it has done a given amount of work. It must not throw. */
  @FunctionalInterface
  public interface Alarm {
    /** Is told the work that it was set for, and returns the next, which must be greater. */
    long ring(long due);
  }

  private @Nullable Thread owner;
  private boolean isRinging;
  private long work;
  private long limit = Long.MAX_VALUE;
  private long due = Long.MAX_VALUE;
  private @Nullable Alarm alarm;
  private volatile boolean isSpent;

  /** Starts counting the calling thread's work, which may be at most so much. */
  public void start(long workLimit) {
    owner = Thread.currentThread();
    limit = workLimit;
  }

  /** Makes the calling thread the owner of a clock that has been started. */
  public void takeOver() {
    owner = owner == null ? null : Thread.currentThread();
  }

  /** Whether it has been started. The search must then do nothing that depends on timing. */
  public boolean isRunning() {
    return owner != null;
  }

  public long limit() {
    return limit;
  }

  public long work() {
    return work;
  }

  /** Whether the limit has been reached. Any thread may ask. */
  public boolean isSpent() {
    return isSpent;
  }

  /** Sets the alarm, or clears it with null. It also rings at the limit, and never after that. */
  public void setAlarm(long firstDue, @Nullable Alarm newAlarm) {
    alarm = newAlarm;
    due = Math.min(firstDue, limit);
  }

  /** Counts work. It throws nothing, but the alarm may keep the thread waiting. */
  public void charge(long units) {
    if (owner != null && owner == Thread.currentThread() && !isRinging) {
      work += units;
      if (work >= Math.min(due, limit) && !isSpent) {
        ring();
      }
    }
  }

  private void ring() {
    // Work that the alarm itself causes is not counted, so it does not ring within itself.
    isRinging = true;
    try {
      boolean isLast = false;
      while (alarm != null && work >= due && !isLast) {
        isLast = due == limit;
        due = Math.min(alarm.ring(due), limit);
      }
    } finally {
      isRinging = false;
    }
    due = alarm == null ? Long.MAX_VALUE : due;
    isSpent = work >= limit;
  }
}
