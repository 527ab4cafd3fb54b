package dev.trestle.kernel;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A group of search threads: a leader, and the helpers that it starts. The first to throw stops
 * them all, and no helper outlives the work of the leader.
 */
public final class WorkerThreads {

  /** Only the part that is touched takes memory. */
  private static final long STACK_BYTES = 1L << 28;

  /** Each helper needs solvers of its own, so none starts once this much of the heap is in use. */
  private static final double MAX_HEAP_USE = 0.4;

  private final Limits leader;
  private final Limits helpers;
  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
  private volatile boolean dismissed;
  private @Nullable Throwable failure;

  public WorkerThreads(Limits leader) {
    this.leader = leader;
    this.helpers = leader.child();
  }

  /** Does the leader's work on this thread, waits for the helpers, and throws the first failure. */
  public void lead(Runnable work) {
    leader.inSlice(
        null,
        () -> {
          guarded(work);
          awaitHelpers();
          return true;
        });
    rethrow(failure);
  }

  /** Throws what another thread has caught, if it has caught anything. */
  public static void rethrow(@Nullable Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }

  /**
   * Starts a member's two helpers, numbered {@code 2 * member} and the next, as far as {@code size}
   * and the memory allow. The leader is member 1. Each member calls this once its own solvers are
   * built, so the heap is checked before each doubling of the threads.
   *
   * @param work is given the helper's limits and its number
   */
  public void recruit(int member, int size, ObjIntConsumer<Limits> work) {
    for (int next = 2 * member; next <= Math.min(2 * member + 1, size) && hasRoom(); next++) {
      startHelper(next, work);
    }
  }

  /** Starts one helper, whatever memory is left. */
  public void startHelper(int number, ObjIntConsumer<Limits> work) {
    threads.add(start("trestle-" + number, () -> guarded(() -> help(work, number))));
  }

  private void help(ObjIntConsumer<Limits> work, int number) {
    LongArithmetic.within(
        helpers,
        () -> {
          work.accept(helpers, number);
          return true;
        });
  }

  /** Starts a thread for a search. It does not keep the process alive. */
  public static Thread start(String name, Runnable work) {
    Thread thread = new Thread(null, work, name, STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private boolean hasRoom() {
    return !dismissed && MemoryGauge.isUsedLessThan(MAX_HEAP_USE, MAX_HEAP_USE);
  }

  /** Stops every member at its next look at its limits. Only a member may call it. */
  public synchronized void dismiss() {
    dismissed = true;
    helpers.cancel();
    leader.endSlice();
  }

  public boolean isDismissed() {
    return dismissed;
  }

  /** Does some of a member's work. What that throws stops them all, and {@link #lead} throws it. */
  public void guarded(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error thrown) {
      fail(thrown);
    }
  }

  private synchronized void fail(Throwable thrown) {
    if (failure == null && !(dismissed && thrown instanceof LimitReached)) {
      failure = thrown;
    }
    dismiss();
  }

  private void awaitHelpers() {
    boolean interrupted = false;
    while (!threads.isEmpty()) {
      try {
        threads.element().join();
        threads.remove();
      } catch (InterruptedException interruption) {
        interrupted = true;
        fail(new LimitReached("cancelled"));
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
