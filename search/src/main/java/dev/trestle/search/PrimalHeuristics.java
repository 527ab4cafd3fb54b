package dev.trestle.search;

import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.schedule.Scheduler;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.lcg.LearningSearch;
import dev.trestle.search.lns.AdaptiveLns;
import dev.trestle.search.lns.RelaxAndFix;
import dev.trestle.search.local.LocalSearch;
import dev.trestle.search.routing.RoutingSearch;
import dev.trestle.search.scheduling.SchedulingHeuristics;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All the primal heuristics of one thread, as one worker beside the search that learns.
 *
 * <p>They get work by the sum of their shares, so they fade as they stop finding solutions. That is
 * weighed by how unlikely a proof seems: little on a small problem at first, and fully on a large
 * one or once the search has long been running. Every second thread is mostly theirs.
 */
final class PrimalHeuristics implements LearningSearch.Companion {
  /**
   * The defaults were found by trial on the suites of the benchmarks.
   *
   * @param turn the work of one turn; with more, fewer solutions are checked, and news comes later
   * @param delay the work that the search does alone on a small problem, which it often finishes
   * @param leastWeight the weight at the start, on the smallest problems
   * @param fullSize the size of a problem from which the weight is 1 at once
   * @param fullWork the work of the search by which the weight has grown to 1
   * @param favour the factor of their share on every second thread
   * @param disfavour the same on the other threads
   * @param besideLp a further factor there where the LP holds the problem, since its root must be
   *     solved before it finds anything
   * @param loading what loading the search costs for each number of the problem
   */
  private record Options(
      long turn,
      long delay,
      double leastWeight,
      double fullSize,
      double fullWork,
      double favour,
      double disfavour,
      double besideLp,
      double loading) {}

  private static final Options OPTIONS =
      new Options(200_000, 400_000, 0.1, 1e5, 6e7, 20, 0.15, 0.4, 60);

  private final SubproblemSolver context;
  private final Statistics statistics;
  private final int member;
  private final double favour;
  private final long size;
  private @Nullable Scheduler scheduler;
  private long searchWork;

  /** The member is the number of the thread, from 1. */
  PrimalHeuristics(
      SubproblemSolver context, Statistics statistics, int member, boolean hasCompany) {
    this.context = context;
    this.statistics = statistics;
    this.member = member;
    double forLp = context.problem().isMostlyLinear() ? OPTIONS.besideLp : 1;
    favour = !hasCompany ? forLp : member % 2 == 0 ? OPTIONS.favour : OPTIONS.disfavour * forLp;
    size = context.problem().size();
  }

  /** The list of all heuristics. Those that do not apply to the problem give no worker. */
  private List<Worker> workers() {
    List<Worker> workers = new ArrayList<>();
    workers.addAll(LocalSearch.forProblem(context));
    workers.addAll(RoutingSearch.forProblem(context));
    workers.addAll(SchedulingHeuristics.forProblem(context));
    workers.add(new AdaptiveLns(context, statistics));
    workers.addAll(RelaxAndFix.forProblem(context));
    workers.addAll(member <= 2 ? context.decompositions() : List.of());
    return workers;
  }

  private Scheduler scheduler() {
    Scheduler known = scheduler;
    if (known == null) {
      known = new Scheduler(context::work, statistics);
      workers().forEach(known::add);
      scheduler = known;
    }
    return known;
  }

  /** Runs them alone, for as long as they deserve against the work of loading the search. */
  void open(BooleanSupplier isDone) {
    scheduler();
    while (!isDone.getAsBoolean() && (double) work() < share() * OPTIONS.loading * (double) size) {
      step(0);
    }
  }

  @Override
  public String name() {
    return "heuristics";
  }

  @Override
  public void searched(long work) {
    searchWork = work;
  }

  @Override
  public double share() {
    if (scheduler == null && searchWork < OPTIONS.delay) {
      return 0;
    }
    double weight =
        OPTIONS.leastWeight
            + (double) size / OPTIONS.fullSize
            + (double) searchWork / OPTIONS.fullWork;
    return favour * Math.min(1, weight) * scheduler().totalShare();
  }

  @Override
  public boolean step(long unused) {
    return scheduler().step(OPTIONS.turn + 4 * size);
  }

  @Override
  public long work() {
    return context.work();
  }
}
