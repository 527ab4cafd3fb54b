package dev.trestle.mediator.parallel;

import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Statistics;
import dev.trestle.search.heuristic.SolutionPool;
import dev.trestle.search.lcg.Exchange;
import dev.trestle.search.lcg.Relay;
import dev.trestle.search.mip.NodeLedger;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts the reports of {@link RoundMember}s on one incumbent, and briefs them for the next round. It
 * goes by the order of their numbers, so the same reports always have the same effect.
 */
public final class Coordinator {
  /** What it keeps for one member. */
  private record Account(SolutionPool.Link pool, Statistics work) {}

  private final SharedIncumbent incumbent;
  private final Statistics statistics;
  private final Consumer<FoundSolution> poster;
  private final Relay relay = new Relay();
  private final Map<Integer, Account> accounts = new HashMap<>();
  private Map<Integer, Relay.Mail<NodeLedger.Allotment>> mail = Map.of();
  private @Nullable Score lastBest;
  private boolean isFinished;

  /**
   * Makes one that has no members yet.
   *
   * @param statistics count the work of all the members
   * @param poster puts a member's solution on the incumbent
   */
  public Coordinator(
      SharedIncumbent incumbent, Statistics statistics, Consumer<FoundSolution> poster) {
    this.incumbent = incumbent;
    this.statistics = statistics;
    this.poster = poster;
  }

  /** Whether the incumbent has all that the search can give. */
  public boolean isFinished() {
    return isFinished || incumbent.isSettled();
  }

  /** What a member needs for the next round. A number that is not in use stands for a new one. */
  public RoundMember.Briefing briefing(int member) {
    return new RoundMember.Briefing(
        incumbent.score(),
        incumbent.bound(),
        incumbent.summary(),
        accounts.computeIfAbsent(member, unused -> newAccount()).pool.take(),
        mail.get(member));
  }

  private Account newAccount() {
    Account account = new Account(incumbent.pool().link(), new Statistics());
    statistics.include(account.work);
    return account;
  }

  /** Ends a round in which member 1 has worked on the incumbent itself, and briefs that one. */
  void endRound(Exchange first, SortedMap<Integer, RoundMember.Report> others) {
    Relay.Mail<NodeLedger.Holding> own = first.collect();
    if (own != null) {
      relay.gather(1, own);
    }
    endRound(others);
    first.deliver(mail.get(1));
  }

  /** Ends a round. A member that has no report is lost, and its number is free again. */
  public void endRound(SortedMap<Integer, RoundMember.Report> reports) {
    accounts.keySet().retainAll(reports.keySet());
    reports.forEach(this::gather);
    post(reports);
    // While better solutions keep coming, the proof is not what is missing.
    mail = relay.endRound(Objects.equals(lastBest, incumbent.score()));
    lastBest = incumbent.score();
    mail.values().forEach(each -> statistics.add(Counter.MOVED_NODES, each.tree().nodes().size()));
  }

  private void gather(int member, RoundMember.Report report) {
    Account account = Objects.requireNonNull(accounts.get(member));
    account.work.setTotals(report.totals());
    account.pool.put(report.pool());
    if (report.isClosed()) {
      incumbent.close(report.summary());
    } else {
      incumbent.add(report.summary());
    }
    if (report.reasonForGivingUp() != null) {
      statistics.giveUp(report.reasonForGivingUp());
    }
    if (report.bound() != null) {
      incumbent.raiseBound(report.bound());
    }
    if (report.mail() != null) {
      relay.gather(member, report.mail());
    }
    isFinished |= report.isFinished();
  }

  /** Only the best of those with a score is posted, since a limit may throw at any post. */
  private void post(SortedMap<Integer, RoundMember.Report> reports) {
    FoundSolution best = null;
    String finder = "";
    for (RoundMember.Report report : reports.values()) {
      for (FoundSolution found : report.found()) {
        if (found.score() == null) {
          poster.accept(found);
        } else if (found.score().beats(best == null ? incumbent.score() : best.score())) {
          best = found;
          finder = report.finder();
        }
      }
    }
    if (best != null) {
      String interrupted = statistics.worker();
      statistics.nameWorker(finder);
      poster.accept(best);
      statistics.nameWorker(interrupted);
    }
  }
}
