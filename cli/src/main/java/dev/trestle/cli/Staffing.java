package dev.trestle.cli;

import dev.trestle.mediator.parallel.Crew;
import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.Threads;
import java.util.function.Supplier;

/** Chooses who does the searches of a command. */
@FunctionalInterface
public interface Staffing {
  /** Threads of this process. */
  Staffing THREADS = (threads, recipe) -> new Threads(threads);

  /**
   * Returns the crew for one goal or file.
   *
   * @param threads how many the user allows
   * @param recipe is asked only by a crew in other processes
   */
  Crew hire(int threads, Supplier<Recipe> recipe);
}
