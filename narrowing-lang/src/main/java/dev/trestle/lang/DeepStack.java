package dev.trestle.lang;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.WorkerThreads;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs work on a thread with a stack that holds the deepest nesting the language allows. */
public final class DeepStack {
  /** Only the part that is touched takes memory. */
  private static final long BYTES = 1L << 30;

  private static final class Worker<T> extends Thread {
    private final Supplier<T> work;
    private @Nullable T result;
    private @Nullable Throwable failure;

    Worker(Supplier<T> work) {
      super(null, null, "trestle", BYTES);
      this.work = work;
    }

    @Override
    public void run() {
      try {
        result = work.get();
      } catch (RuntimeException | Error thrown) {
        failure = thrown;
      }
    }
  }

  private DeepStack() {}

  /** Free if the caller is on such a thread already, so wrap a loop over many answers in it. */
  public static <T> T call(Supplier<T> work) {
    if (Thread.currentThread() instanceof Worker) {
      return work.get();
    }
    Worker<T> worker = new Worker<>(work);
    worker.start();
    boolean interrupted = false;
    while (worker.isAlive()) {
      try {
        worker.join();
      } catch (InterruptedException interruption) {
        interrupted = true;
        worker.interrupt();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    WorkerThreads.rethrow(worker.failure);
    return requireNonNull(worker.result);
  }
}
