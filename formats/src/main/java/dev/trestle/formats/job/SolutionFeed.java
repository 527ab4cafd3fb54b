package dev.trestle.formats.job;

import dev.trestle.Model;
import dev.trestle.Solution;
import dev.trestle.formats.text.Source;
import dev.trestle.mediator.access.ModelAccess;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The solutions of a job, on their way out. Each is checked before anyone sees it, and none is
 * shown once the feed is closed. Any thread may use it.
 */
final class SolutionFeed {
  private final Supplier<Model> model;
  private @Nullable Consumer<Solution> listener;
  private @Nullable Solution latest;
  private long count;
  private boolean isClosed;

  SolutionFeed(Supplier<Model> model) {
    this.model = model;
  }

  synchronized void setListener(@Nullable Consumer<Solution> newListener) {
    listener = newListener;
  }

  synchronized long count() {
    return count;
  }

  /** Without a listener nobody sees it yet, so its check is left to {@link #release}. */
  synchronized void add(Solution solution) {
    if (isClosed) {
      return;
    }
    Consumer<Solution> reader = listener;
    if (reader != null) {
      check(solution);
    }
    latest = solution;
    count++;
    if (reader != null) {
      reader.accept(solution);
    }
  }

  /** Checks a solution that has been added, unless that is done, and returns it. */
  synchronized @Nullable Solution release(@Nullable Solution solution) {
    if (solution != null && listener == null) {
      check(solution);
    }
    return solution;
  }

  /** Takes no more, and releases the last. */
  synchronized @Nullable Solution close() {
    isClosed = true;
    return release(latest);
  }

  /**
   * Throws if the solution breaks a constraint. Most searches have made this same check already.
   */
  synchronized void check(Solution solution) {
    List<String> broken =
        ModelAccess.get().isChecked(solution) ? List.of() : model.get().violations(solution);
    if (!broken.isEmpty()) {
      throw new IllegalStateException(
          "a solution was withheld, since it breaks " + Source.printable(broken.get(0)));
    }
  }
}
