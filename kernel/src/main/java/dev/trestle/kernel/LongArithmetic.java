package dev.trestle.kernel;

import java.math.BigInteger;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Keeps one operation on huge numbers from outlasting the {@link Limits}. A {@link BigInteger}
 * method cannot be interrupted, so it runs on a thread of its own, which is left behind if the
 * limits end first. The operation must therefore change nothing.
 */
public final class LongArithmetic {
  /** Up to this product of lengths in bits, a quadratic algorithm ends within some 50 ms. */
  private static final double QUICK = 0x1p35;

  private static final long POLL_MILLIS = 20;
  private static final ThreadLocal<Limits> LIMITS = new ThreadLocal<>();

  private LongArithmetic() {}

  /** Does work on this thread, with its long operations subject to the limits. */
  public static <T> T within(Limits limits, Supplier<T> work) {
    Limits outer = LIMITS.get();
    LIMITS.set(limits);
    try {
      return work.get();
    } finally {
      if (outer == null) {
        LIMITS.remove();
      } else {
        LIMITS.set(outer);
      }
    }
  }

  /** The result of an operation on numbers of these lengths, unless {@link LimitReached} first. */
  public static <T> T run(double firstBits, double secondBits, Supplier<T> operation) {
    Limits limits = firstBits * secondBits > QUICK ? LIMITS.get() : null;
    if (limits == null) {
      return operation.get();
    }
    FutureTask<T> task = new FutureTask<>(operation::get);
    WorkerThreads.start("trestle-arithmetic", task);
    while (true) {
      limits.checkMidStep();
      try {
        return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        // The limits are looked at again.
      } catch (InterruptedException interruption) {
        Thread.currentThread().interrupt();
      } catch (ExecutionException failure) {
        WorkerThreads.rethrow(failure.getCause());
        throw new IllegalStateException(failure);
      }
    }
  }
}
