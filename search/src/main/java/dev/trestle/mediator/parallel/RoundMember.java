package dev.trestle.mediator.parallel;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import dev.trestle.search.heuristic.SolutionPool;
import dev.trestle.search.lcg.Exchange;
import dev.trestle.search.lcg.Relay;
import dev.trestle.search.mip.NodeLedger;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A member of a portfolio that shares nothing while it runs. Between rounds it reports to a {@link
 * Coordinator} and is briefed by it, on any thread. If a report is lost, the member must be
 * dropped.
 *
 * <p>A clause or a closed node may rest on a solution, or on a leaf that was left open. So a report
 * reads those last, and a briefing writes them first.
 */
public final class RoundMember {
  /**
   * What a member has done.
   *
   * @param isFinished whether it has searched the whole problem to its end
   * @param isClosed whether its summary is that of the whole problem, whatever others left open
   * @param found the solutions since its last report, with only the best of those that have a score
   * @param finder the worker that found the last of them
   */
  public record Report(
      boolean isFinished,
      boolean isClosed,
      Relay.@Nullable Mail<NodeLedger.Holding> mail,
      @Nullable Rational bound,
      Summary summary,
      @Nullable String reasonForGivingUp,
      List<FoundSolution> found,
      String finder,
      SolutionPool.News pool,
      Statistics.Totals totals)
      implements Serializable {}

  /** What all the members have done, as far as one of them needs it. */
  public record Briefing(
      @Nullable Score best,
      @Nullable Rational bound,
      Summary summary,
      SolutionPool.News pool,
      Relay.@Nullable Mail<NodeLedger.Allotment> mail)
      implements Serializable {}

  private final int number;
  private final int members;
  private final Statistics statistics = new Statistics();
  private final SharedIncumbent incumbent;
  private final SolutionPool.Link pool;
  private final Exchange exchange;
  private volatile boolean isFinished;

  // Guarded by the incumbent, which calls its reader with its lock held.
  private final List<FoundSolution> found = new ArrayList<>();
  private String finder = "";

  /** See {@link PortfolioMember#race} for the numbers. */
  public RoundMember(int number, int members, Aim aim, boolean maximize) {
    this.number = number;
    this.members = members;
    incumbent = new SharedIncumbent(aim, maximize, statistics, this::keep);
    pool = incumbent.pool().link();
    exchange = Exchange.inRounds(number);
  }

  /** Builds its solvers, and searches until it has finished or meets a limit. */
  public void run(Explorer.Factory factory, Limits limits) {
    Explorer explorer = factory.build(limits, incumbent);
    statistics.include(explorer.engine().statistics());
    incumbent.add(PortfolioMember.race(explorer, number, members, exchange));
    isFinished = true;
  }

  private void keep(FoundSolution solution) {
    found.removeIf(earlier -> earlier.score() != null && solution.score() != null);
    found.add(solution);
    finder = statistics.worker();
  }

  public void brief(Briefing briefing) {
    if (briefing.best != null) {
      incumbent.requireBetterThan(briefing.best);
    }
    if (briefing.bound != null) {
      incumbent.raiseBound(briefing.bound);
    }
    incumbent.add(briefing.summary);
    pool.put(briefing.pool);
    exchange.deliver(briefing.mail);
  }

  public Report report() {
    boolean hadFinished = isFinished;
    Relay.Mail<NodeLedger.Holding> mail = exchange.collect();
    synchronized (incumbent) {
      Report report =
          new Report(
              hadFinished,
              incumbent.isClosed(),
              mail,
              incumbent.bound(),
              incumbent.summary(),
              statistics.reasonForGivingUp(),
              List.copyOf(found),
              finder,
              pool.take(),
              statistics.totals());
      found.clear();
      return report;
    }
  }
}
