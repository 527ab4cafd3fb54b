package dev.trestle.search;

import dev.trestle.fd.FdStore;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.search.exact.NonlinearExplorer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Picks the search for one solution or for an optimum, of a model or of a goal, and logs why. The
 * first line of this table that applies decides.
 *
 * <pre>
 * Where                                                          Route
 * smooth terms have variables without bounds                     SMOOTH
 * there are smooth terms, no choices, and it is convex           SMOOTH
 * the subject can be flattened, and the problem can be loaded    LEARNING
 * it is a smooth programme                                       SMOOTH
 * anywhere else                                                  STORES
 * </pre>
 *
 * <p>A route that can neither find a solution nor rule them out falls back on the stores.
 */
public final class Router {
  private enum Route {
    LEARNING("learning and heuristics, on the presolved problem"),
    SMOOTH("the global minimiser of smooth programmes"),
    STORES("the constraint stores");

    final String description;

    Route(String description) {
      this.description = description;
    }
  }

  /** What differs between a model and a goal. */
  interface Subject {
    /** Why it must not be flattened, or null. */
    @Nullable String obstacle();

    PresolvedModel presolve();

    /** Null if it is no smooth programme, or no real optimum is asked for. */
    @Nullable NonlinearExplorer smooth();

    /** The search of the mediator's own stores, which takes anything. */
    Explorer inStores();

    /** The explorer to use for the flat search, or null if that does not suit after all. */
    @Nullable Explorer flat(ProblemExplorer explorer, Supplier<Explorer> fallback);
  }

  /** The ways in which a caller can search a model, each to its end and on all its threads. */
  public interface Attempts {
    /** By the route that {@link #pick} gives. */
    void searchRouted();

    /** In the stores, unless the route was that already. */
    void searchStores();

    /** By the exact searches. Returns whether they have settled it. */
    boolean searchExactly(boolean toTheEnd);
  }

  private Router() {}

  static Explorer pick(Subject subject, FdStore store, SharedIncumbent incumbent) {
    Statistics log = store.engine().statistics();
    Supplier<Explorer> fallback =
        () -> chosen(log, Route.STORES, "the last search gave up", subject::inStores);
    String obstacle = subject.obstacle();
    ProblemExplorer flat =
        obstacle != null ? null : ProblemExplorer.of(subject.presolve(), store, incumbent);
    boolean lacksBounds = flat != null && flat.hasUnboundedTerms();
    boolean maySmooth = flat == null || lacksBounds || flat.isContinuous();
    NonlinearExplorer smooth = maySmooth ? subject.smooth() : null;
    if (smooth != null && flat != null && (lacksBounds || smooth.isConvex())) {
      String reason = lacksBounds ? "its smooth terms have no bounds" : "it is convex";
      return chosen(log, Route.SMOOTH, reason, () -> smooth.orElse(fallback));
    }
    Explorer learning = flat == null ? null : subject.flat(flat, fallback);
    if (learning != null) {
      return chosen(log, Route.LEARNING, "that can hold the model", () -> learning);
    }
    String reason =
        obstacle != null
            ? obstacle
            : "the model is small and smooth, or has numbers or operations that an LP cannot hold";
    return smooth != null
        ? chosen(log, Route.SMOOTH, reason, () -> smooth.orElse(fallback))
        : chosen(log, Route.STORES, reason, subject::inStores);
  }

  private static Explorer chosen(
      Statistics log, Route route, String reason, Supplier<Explorer> explorer) {
    log.note("search: " + route.description + ", since " + reason);
    return explorer.get();
  }

  /**
   * Searches a model by its route, and then by other means for as long as those give up. Where
   * floating point could not cope, exact arithmetic may, and only the stores can give a conditional
   * solution.
   */
  public static void searchToTheEnd(Attempts attempts, SharedIncumbent incumbent) {
    attempts.searchRouted();
    boolean hasGivenUp =
        incumbent.statistics().reasonForGivingUp() != null
            || (incumbent.summary().isOpen() && incumbent.score() == null);
    if (!hasGivenUp || incumbent.isSettled() || attempts.searchExactly(false)) {
      return;
    }
    attempts.searchStores();
    if (incumbent.summary().isOpen()) {
      attempts.searchExactly(true);
    }
  }
}
