package dev.trestle.mediator.parallel;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import java.util.List;

/**
 * Solvers that hold a problem at the root of its search, for one thread at a time. They post what
 * they find on a {@link SharedIncumbent}, and are back at the root after each call, even one that
 * met a limit.
 */
public interface Explorer {
  Engine engine();

  /** Searches a subproblem to its end. */
  Summary explore(Prefix part);

  /**
   * Cuts a subproblem into about so many, in the order in which to search them. They hold each of
   * its wanted solutions once. There are fewer if it has few decisions left, and none if that ended
   * it.
   */
  List<Prefix> split(Prefix part, int count);

  /** Builds explorers of one problem, each with solvers of its own. Any thread may call it. */
  @FunctionalInterface
  interface Factory {
    Explorer build(Limits limits, SharedIncumbent incumbent);
  }
}
