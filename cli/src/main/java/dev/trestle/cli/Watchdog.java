package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.DeepStack;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Gives up on work that does not stop when it should, as when it waits for a pipe. */
final class Watchdog {
  private static final long POLL_MILLIS = 50;

  /** How many polls the work gets to end by itself, once it is due to. */
  private static final int GRACE_POLLS = 10;

  private Watchdog() {}

  /** Work that is given up goes on in the background, until it notices or the process ends. */
  static <T> T await(Supplier<T> work, BooleanSupplier isDue, Supplier<T> fallback) {
    FutureTask<T> task = new FutureTask<>(() -> DeepStack.call(work));
    Thread thread = new Thread(task, "trestle-job");
    thread.setDaemon(true);
    thread.start();
    try {
      for (int late = 0; late < GRACE_POLLS; ) {
        try {
          return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException running) {
          late += isDue.getAsBoolean() ? 1 : 0;
        }
      }
    } catch (InterruptedException interruption) {
      thread.interrupt();
      Thread.currentThread().interrupt();
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(failed.getCause());
    }
    return fallback.get();
  }
}
