package dev.trestle.search.scheduling;

import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Restriction;
import org.jspecify.annotations.Nullable;

/** Gives an {@link OrderSearch} its turns, and has the solver complete and check what it finds. */
final class OrderWorker implements Worker {
  private static final double LEAST_SHARE = 0.05;
  private static final double GREATEST_SHARE = 20;

  /** The fruitless work that halves the share, for each pair of items and at the most. */
  private static final double PATIENCE_PER_PAIR = 200;

  private static final double MAX_PATIENCE = 5e7;

  /** Between two hand-ins it searches for so many times the work of the first. */
  private static final int SEARCH_PER_HAND_IN = 4;

  /** After so many rejections in a row, the problem has constraints that the search is blind to. */
  private static final int MAX_REJECTIONS = 6;

  private static final long COMPLETION_BUDGET = 100_000;

  private final String name;
  private final HeuristicContext context;
  private final OrderSearch search;
  private final boolean knowsObjective;
  private final AdaptiveShare share;
  private @Nullable Candidate seen;
  private double handedIn = Double.POSITIVE_INFINITY;
  private long workUntilHandIn;
  private int rejections;

  /**
   * Makes a worker.
   *
   * @param items how many tasks or rectangles there are
   * @param knowsObjective if not, it stops once the problem has any solution
   */
  OrderWorker(
      String name,
      HeuristicContext context,
      OrderSearch search,
      int items,
      boolean knowsObjective) {
    this.name = name;
    this.context = context;
    this.search = search;
    this.knowsObjective = knowsObjective;
    double patience = Math.min(MAX_PATIENCE, PATIENCE_PER_PAIR * items * items);
    share = new AdaptiveShare(LEAST_SHARE, GREATEST_SHARE, patience);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public double share() {
    return rejections >= MAX_REJECTIONS || (!knowsObjective && context.best() != null)
        ? 0
        : Math.scalb(share.value(), -rejections);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A candidate is new if it is another object.
  public boolean step(long budget) {
    long start = context.work();
    Candidate best = context.best();
    if (best != null && best != seen && isLess(best.objective(), search.cost())) {
      search.adopt(best.values());
    }
    seen = best;
    double before = search.cost();
    do {
      search.advance();
    } while (context.work() - start < budget && !(best == null && hasNews()));
    workUntilHandIn -= context.work() - start;
    boolean improved = workUntilHandIn <= 0 && hasNews() && handIn();
    share.record(context.work() - start, improved || (search.cost() < before && hasNews()));
    return improved;
  }

  private static boolean isLess(double cost, double other) {
    return cost + 1e-9 * Math.abs(cost) < other;
  }

  private boolean hasNews() {
    Candidate best = context.best();
    return search.cost() < handedIn && (best == null || isLess(search.cost(), best.objective()));
  }

  private boolean handIn() {
    long start = context.work();
    handedIn = search.cost();
    Restriction restriction = new Restriction(context.problem());
    search.fixBest(restriction);
    boolean improved = context.solve(restriction, COMPLETION_BUDGET).improved();
    Candidate best = context.best();
    // Another thread may just have been quicker.
    boolean isRejected = !improved && (best == null || isLess(handedIn, best.objective()));
    rejections = isRejected ? rejections + 1 : 0;
    workUntilHandIn = SEARCH_PER_HAND_IN * (context.work() - start);
    return improved;
  }
}
