package dev.trestle.search;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.schedule.GainRate;
import dev.trestle.kernel.schedule.Scheduler;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.model.expr.Node;
import dev.trestle.search.diving.FloatIncumbent;
import dev.trestle.search.diving.LpDiving;
import dev.trestle.search.diving.WarmLns;
import dev.trestle.search.lcg.LearningSearch;
import dev.trestle.search.lns.AdaptiveLns;
import dev.trestle.search.lns.RelaxAndFix;
import dev.trestle.search.local.LocalSearch;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.quadratic.BinaryQuadratic;
import dev.trestle.search.quadratic.QuadraticTabu;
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
 * one or once the search has long been running. The {@link ThreadRole} says which of them run, and
 * whether the thread is mostly theirs.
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
   * @param favour the factor of their share on a thread that is mostly theirs
   * @param disfavour the same on the thread that proves
   * @param besideLp a further factor there where the LP holds the problem, since its root must be
   *     solved before it finds anything
   * @param besideQuickLp the same where that LP is quick, and its own heuristics soon run
   * @param quickDelays how many times the delay is then
   * @param quickRows an LP with fewer rows counts as quick
   * @param slowLines one with so many rows and columns counts as slow
   * @param loading what loading the search costs for each number of the problem
   * @param memory the work over which the gain of each is averaged
   * @param leastMerit the part of its share that one keeps while others gain far more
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
      double besideQuickLp,
      double quickDelays,
      int quickRows,
      int slowLines,
      double loading,
      double memory,
      double leastMerit) {}

  private static final Options OPTIONS =
      new Options(
          200_000, 1_500_000, 0.1, 1e5, 6e7, 20, 0.15, 0.2, 0.04, 5, 3000, 25_000, 10, 3e6, 0.15);

  /** The search loads a product as about so many numbers. */
  private static final long PRODUCT_SIZE = 8;

  /** The other heuristics wait for the specialists, by so many times the loading of the search. */
  private static final int SPECIALISTS_LEAD = 3;

  /** The part of their first share at which the specialists give way to the search. */
  private static final double SPENT_PART = 0.25;

  private final SubproblemSolver context;
  private final Statistics statistics;
  private final int member;
  private final ThreadRole role;
  private final boolean hasQuickLp;
  private final double favour;

  /** On large routes and schedules a proof is unlikely, so the thread that proves helps to find. */
  private final boolean joinsIn;

  private @Nullable List<Worker> specialists;
  private final long size;

  /** The workers that share one floating-point LP of the problem. */
  private final List<Worker> onLp = new ArrayList<>();

  private final @Nullable LpDiving diving;
  private @Nullable Scheduler scheduler;
  private final List<Rated> rated = new ArrayList<>();
  private final GainRate searchRate = new GainRate(OPTIONS.memory);
  private double greatestRate;
  private long searchWork;

  /** The gain of this thread when its last turn ended. */
  private double gainSoFar;

  /** The member is the number of the thread, from 1. */
  PrimalHeuristics(SubproblemSolver context, Statistics statistics, int member, ThreadRole role) {
    this.context = context;
    this.statistics = statistics;
    this.member = member;
    this.role = role;
    BinaryQuadratic quadratic = context.quadratic();
    boolean suitsLp = quadratic != null ? !quadratic.isDense() : context.problem().isMostlyLinear();
    hasQuickLp =
        suitsLp && quadratic == null && context.problem().rows().size() < OPTIONS.quickRows;
    double forLp = !suitsLp ? 1 : hasQuickLp ? OPTIONS.besideQuickLp : OPTIONS.besideLp;
    size =
        Math.max(
            context.problem().size(), quadratic == null ? 0 : PRODUCT_SIZE * quadratic.products());
    joinsIn = role == ThreadRole.PROOF && favoursSpecialists();
    favour =
        role == ThreadRole.ALONE || joinsIn
            ? forLp
            : role == ThreadRole.PROOF ? OPTIONS.disfavour * forLp : OPTIONS.favour;
    FloatIncumbent floating =
        role.runsLns() && !(hasQuickLp && role == ThreadRole.ALONE)
            ? context.floatIncumbent()
            : null;
    int leader = hasSlowLp() || role == ThreadRole.ALONE ? 1 : 2;
    diving =
        floating != null && member >= leader && member <= 2
            ? new LpDiving(floating, member == leader)
            : null;
    if (diving != null) {
      onLp.add(diving);
    }
    if (floating != null) {
      onLp.add(new WarmLns(floating, statistics));
    }
  }

  /** Whether branch and cut would take seconds to get to its own dives. */
  private boolean hasSlowLp() {
    Problem problem = context.problem();
    return problem.rows().size() + problem.variables().size() >= OPTIONS.slowLines;
  }

  /** The list of all heuristics. Those that do not apply to the problem give no worker. */
  private List<Worker> workers() {
    boolean isAloneOrSecond = role == ThreadRole.ALONE || member == 2;
    List<Worker> workers = new ArrayList<>();
    workers.addAll(QuadraticTabu.forProgram(context.quadratic(), context));
    workers.addAll(
        role.runsLocalSearch() ? LocalSearch.forProblem(context, isAloneOrSecond) : List.of());
    workers.addAll(role.runsSpecialists() ? specialists() : List.of());
    if (role.runsLns()) {
      workers.add(new AdaptiveLns(context, statistics, role.lnsScale()));
    }
    workers.addAll(onLp);
    workers.addAll(role.runsLns() ? RelaxAndFix.forProblem(context) : List.of());
    workers.addAll(role.emphasis != null ? SoftCostLimit.forProblem(context) : List.of());
    workers.addAll(member <= 2 ? context.decompositions() : List.of());
    workers.addAll(isAloneOrSecond ? context.quadraticTree() : List.of());
    return workers;
  }

  /** The heuristics that know routes and schedules, as far as they recognise the problem. */
  private List<Worker> specialists() {
    if (specialists == null) {
      specialists = new ArrayList<>(RoutingSearch.forProblem(context));
      specialists.addAll(SchedulingHeuristics.forProblem(context));
    }
    return specialists;
  }

  /**
   * Whether the problem is a large one of routes or schedules, and this thread runs their
   * heuristics.
   */
  private boolean favoursSpecialists() {
    return size >= ThreadRole.LARGE && role.runsSpecialists() && !specialists().isEmpty();
  }

  /** The work of one turn, which grows with what it costs to read the problem. */
  private long turn() {
    return OPTIONS.turn + 4 * size;
  }

  private Scheduler scheduler() {
    Scheduler known = scheduler;
    if (known == null) {
      known = new Scheduler(context::work, statistics);
      workers().forEach(worker -> rated.add(new Rated(worker)));
      for (Rated each : rated) {
        known.add(each);
        known.postpone(each, delays(each.worker) * OPTIONS.loading * (double) size);
      }
      scheduler = known;
    }
    return known;
  }

  /** Specialists have their first turns before the others, and those that need no LP before it. */
  private int delays(Worker worker) {
    boolean yields = favoursSpecialists() && !specialists().contains(worker);
    return yields ? SPECIALISTS_LEAD : onLp.contains(worker) ? 1 : 0;
  }

  /**
   * Runs them before the search is loaded, for as long as they deserve against that work. A thread
   * that is not theirs does so only on a large problem, and only for a first solution. Where the LP
   * is slow, the first thread then dives for as long as that succeeds.
   */
  void open(BooleanSupplier isDone) {
    openWithAll(isDone);
    if (joinsIn) {
      openWithSpecialists(isDone);
    }
    if (diving != null && member == 1 && hasSlowLp()) {
      openWithLp(diving, isDone);
    }
  }

  /**
   * The first thread has nothing better to do for now, so it goes on for as long as they succeed.
   */
  private void openWithLp(LpDiving starter, BooleanSupplier isDone) {
    Scheduler first = Scheduler.ofTurns(context::work, statistics);
    onLp.forEach(first::add);
    while (starter.isStarting() && !isDone.getAsBoolean()) {
      first.run(starter, OPTIONS.turn);
    }

    while (first.totalShare() > 1 && !isDone.getAsBoolean()) {
      first.step(OPTIONS.turn);
    }
  }

  /** They run until their share has faded, which it does once they have long found nothing. */
  private void openWithSpecialists(BooleanSupplier isDone) {
    Scheduler first = new Scheduler(context::work, statistics);
    specialists().forEach(first::add);
    double least = first.totalShare() * SPENT_PART;
    while (first.totalShare() > least && !isDone.getAsBoolean()) {
      first.step(turn());
    }
  }

  private void openWithAll(BooleanSupplier isDone) {
    boolean isTheirs = favour > 1 || (role == ThreadRole.ALONE && isDenseQuadratic());
    if (!isTheirs && (role != ThreadRole.ALONE || !isSlowToStart())) {
      return;
    }
    scheduler();
    while (!isDone.getAsBoolean()
        && (isTheirs || context.best() == null)
        && (double) work() < share() * OPTIONS.loading * (double) size) {
      step(0);
    }
  }

  /**
   * One turn with no search beside them. Returns false if there is nothing to do but wait. Under a
   * limit on work, waiting is work too, so that the round can end.
   */
  boolean stepAlone(Limits limits) {
    if (scheduler().totalShare() > 0) {
      step(0);
    } else if (limits.clock().isRunning()) {
      context.charge(OPTIONS.turn);
    } else {
      return false;
    }
    return true;
  }

  /** There the search is slow to load and weak, so they go first. */
  private boolean isDenseQuadratic() {
    BinaryQuadratic quadratic = context.quadratic();
    return quadratic != null && quadratic.isDense();
  }

  /** One node of a non-linear problem can take seconds, so it counts as large much sooner. */
  private boolean isSlowToStart() {
    boolean hasRealTerms =
        context.problem().formulas().stream()
            .anyMatch(formula -> formula instanceof Node node && node.mentionsReals());
    return hasRealTerms
        ? (double) size >= OPTIONS.fullSize / 50
        : (double) size >= OPTIONS.fullSize && !hasQuickLp;
  }

  @Override
  public String name() {
    return "heuristics";
  }

  @Override
  public void searched(long work) {
    if (work > searchWork) {
      record(searchRate, work - searchWork);
    }
    searchWork = work;
  }

  private void record(GainRate rate, long work) {
    rate.record(work, context.gain() - gainSoFar);
    gainSoFar = context.gain();
    greatestRate = searchRate.value();
    for (Rated each : rated) {
      greatestRate = Math.max(greatestRate, each.worker.share() > 0 ? each.rate.value() : 0);
    }
  }

  @Override
  public double share() {
    double delay = (double) OPTIONS.delay + OPTIONS.loading * (double) size;
    if (scheduler == null && (double) searchWork < (hasQuickLp ? OPTIONS.quickDelays : 1) * delay) {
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
    return scheduler().step(turn());
  }

  @Override
  public long work() {
    return context.work();
  }

  /** A heuristic whose own share is cut while another, or the search, gains more for its work. */
  private final class Rated implements Worker {
    final Worker worker;
    final GainRate rate = new GainRate(OPTIONS.memory);

    Rated(Worker worker) {
      this.worker = worker;
    }

    @Override
    public String name() {
      return worker.name();
    }

    @Override
    public double share() {
      double merit = rate.isKnown() && greatestRate > 0 ? rate.value() / greatestRate : 1;
      return worker.share() * Math.max(OPTIONS.leastMerit, Math.min(1, merit));
    }

    @Override
    public boolean step(long budget) {
      long start = context.work();
      boolean improved = worker.step(budget);
      record(rate, context.work() - start);
      return improved;
    }
  }
}
