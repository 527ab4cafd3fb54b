package dev.trestle.cli;

import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Ends a search in good order when the process is told to end, so its best solution is printed. */
final class Interruption {
  /** How long work gets to end by itself. It cannot while it waits for input. */
  private static final long GRACE_MILLIS = 700;

  /** How much longer it gets if it has a result to print. */
  private static final long PRINTING_MILLIS = 6000;

  private Interruption() {}

  static Exit guard(Runnable cancel, BooleanSupplier hasResult, Supplier<Exit> work) {
    BlockingQueue<Exit> outcome = new ArrayBlockingQueue<>(1);
    Thread hook =
        new Thread(
            () -> {
              cancel.run();
              try {
                Exit exit = outcome.poll(GRACE_MILLIS, TimeUnit.MILLISECONDS);
                if (exit == null && hasResult.getAsBoolean()) {
                  exit = outcome.poll(PRINTING_MILLIS, TimeUnit.MILLISECONDS);
                }
                Runtime.getRuntime().halt((exit == null ? Exit.LIMIT : exit).code);
              } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
              }
            });
    Runtime.getRuntime().addShutdownHook(hook);
    Exit exit = Exit.ERROR;
    try {
      exit = work.get();
      return exit;
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException shuttingDown) {
        outcome.add(exit);
      }
    }
  }

  /** MiniZinc cannot pass on the signal that kills it, and nobody would be left to read. */
  static void onParentExit(Runnable cancel) {
    Optional<ProcessHandle> parent = ProcessHandle.current().parent();
    new java.util.Timer(true)
        .schedule(
            new java.util.TimerTask() {
              @Override
              public void run() {
                if (parent.isPresent() && !parent.get().isAlive()) {
                  cancel.run();
                }
              }
            },
            1000,
            1000);
  }
}
