package dev.trestle.cli;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Lets Ctrl-C or a signal to end stop a search, so that its best solution is still printed. */
final class Interruption {
  private static final int GRACE_SECONDS = 5;

  private Interruption() {}

  static Exit guard(Runnable cancel, Supplier<Exit> work) {
    BlockingQueue<Exit> outcome = new ArrayBlockingQueue<>(1);
    Thread hook =
        new Thread(
            () -> {
              cancel.run();
              try {
                Exit exit = outcome.poll(GRACE_SECONDS, TimeUnit.SECONDS);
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
}
