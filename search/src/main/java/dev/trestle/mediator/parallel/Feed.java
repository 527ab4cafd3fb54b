package dev.trestle.mediator.parallel;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.WorkerThreads;
import java.lang.ref.Cleaner;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The solutions of a search that runs on other threads, and gets only a little ahead of its reader.
 */
public final class Feed {
  private static final int CAPACITY = 1024;
  private static final long POLL_MILLIS = 20;
  private static final Cleaner CLEANER = Cleaner.create();
  private static final FoundSolution END = new FoundSolution(List.of(), false, null);

  private final BlockingQueue<FoundSolution> queue = new ArrayBlockingQueue<>(CAPACITY);
  private final Limits limits;
  private final FutureTask<Boolean> task;

  private Feed(Limits limits, Consumer<SharedIncumbent> search) {
    this.limits = limits;
    task =
        new FutureTask<>(
            () -> {
              search.accept(new SharedIncumbent(Aim.ALL, false, new Statistics(), this::put));
              put(END);
            },
            true);
  }

  /** Starts a search, which must heed the limits. Cancel those to end it early. */
  public static Feed start(Limits limits, Consumer<SharedIncumbent> search) {
    Feed feed = new Feed(limits, search);
    WorkerThreads.start("trestle-1", feed.task);
    return feed;
  }

  /** For a reader that may be dropped without being closed. The action must not refer to it. */
  public static void stopWhenDropped(Object reader, Runnable stop) {
    CLEANER.register(reader, stop);
  }

  private void put(FoundSolution found) {
    try {
      while (!queue.offer(found, POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        limits.check();
      }
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      limits.check();
    }
  }

  /**
   * Waits for the next solution. Returns null if there are no more, and throws what the search
   * threw.
   */
  @SuppressWarnings("ReferenceEquality")
  public @Nullable FoundSolution next() {
    try {
      while (!(task.isDone() && queue.isEmpty())) {
        limits.checkWhole();
        FoundSolution found = queue.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (found == END) {
          break;
        }
        if (found != null) {
          return found;
        }
      }
      task.get();
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      limits.checkWhole();
    } catch (ExecutionException failure) {
      WorkerThreads.rethrow(failure.getCause());
    }
    return null;
  }
}
