package dev.trestle.cli;

import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.Threads;
import java.util.function.Supplier;

/** Chooses what runs the searches of a command. */
@FunctionalInterface
public interface ExecutorFactory {
  /** Threads of this process. */
  ExecutorFactory THREADS = (threads, recipe) -> new Threads(threads);

  /**
   * Returns the executor for one goal or file.
   *
   * @param threads how many the user allows
   * @param recipe is asked only by an executor in other processes
   */
  SearchExecutor create(int threads, Supplier<Recipe> recipe);
}
