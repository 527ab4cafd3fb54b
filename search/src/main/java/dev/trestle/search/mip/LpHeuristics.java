package dev.trestle.search.mip;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.kernel.schedule.Scheduler;
import java.util.function.Supplier;

/**
 * Runs the primal heuristics of one relaxation under a {@link Scheduler}, and decides when they are
 * due. They earn work as the cuts and the tree spend it: more after a success, and less after each
 * failure.
 */
final class LpHeuristics {
  private final HeuristicOptions options;
  private final EventLog log;
  private final Scheduler scheduler;

  /** The work that they may still do. */
  private double credit;

  private int attempts;
  private int failures;

  /**
   * Lists the heuristics, in the order of their first turns.
   *
   * @param root gives the LP point of the root
   * @param recent gives that of a recent node
   */
  LpHeuristics(LpHeuristic.Context context, Supplier<LpPoint> root, Supplier<LpPoint> recent) {
    options = context.options();
    log = context.relaxation().log;
    scheduler = Scheduler.ofTurns(log::work, log.store().engine().statistics());
    FixingNeighbourhood.Released released = new FixingNeighbourhood.Released();
    scheduler.add(new BoxSearch(context, root));
    scheduler.add(new Diving(context));
    scheduler.add(FixingNeighbourhood.rens(context, recent, released));

    scheduler.add(new FeasibilityPump(context));
    scheduler.add(new NearBoundSearch(context));
    scheduler.add(FixingNeighbourhood.rins(context, recent, released));
  }

  /** Goes on from the record of the heuristics of an older relaxation. */
  void inherit(LpHeuristics older) {
    attempts = older.attempts;
    failures = older.failures;
  }

  /** How many turns they have had. */
  int attempts() {
    return attempts;
  }

  /** How many turns in a row have found no solution. */
  int failures() {
    return failures;
  }

  /** The first runs as soon as the root has a point, and the next few once its cuts are done. */
  boolean isDue(boolean isCutting) {
    return attempts == 0 || (!isCutting && attempts < options.firstAttempts()) || credit > 0;
  }

  /** Takes note of work on cuts or on the tree. */
  void earn(long work, boolean isStalled) {
    double least = isStalled ? options.stalledShare() : options.staleShare();
    double share = Math.max(least, options.freshShare() * Math.pow(options.decay(), failures));
    credit += share * (double) work;
  }

  /** Runs the next heuristic, with a budget that grows with the work on the relaxation so far. */
  void attempt(long workSoFar) {
    long start = log.work();
    long budget = (long) (options.budgetPart() * (double) workSoFar);
    boolean succeeded = scheduler.step(Math.max(options.leastBudget(), budget));
    attempts++;
    failures = succeeded ? 0 : failures + 1;
    credit -= (succeeded ? options.successCost() : 1) * (double) (log.work() - start);
  }
}
