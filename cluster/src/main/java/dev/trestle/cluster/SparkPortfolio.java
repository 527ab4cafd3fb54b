package dev.trestle.cluster;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.WorkerThreads;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Coordinator;
import dev.trestle.mediator.parallel.ExecutorFailure;
import dev.trestle.mediator.parallel.PortfolioMember;
import dev.trestle.mediator.parallel.RoundMember;
import dev.trestle.mediator.parallel.SharedIncumbent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;

/**
 * Runs a portfolio with one member on each core of a cluster. Each round is a Spark job that takes
 * briefings to the members and brings their reports back. A member that does not report is lost,
 * and a core without a member gets a new one, so executors may come and go.
 */
final class SparkPortfolio {
  /** Rounds double from this to the slice, since the first solutions come quickly. */
  private static final Duration FIRST_ROUND = Duration.ofMillis(125);

  /**
   * The last round is to end this long before the time limit, and is awaited this long after it.
   */
  private static final Duration MARGIN = Duration.ofMillis(300);

  /** Where a member lives, and how it started. */
  private record Home(String host, int members, long since) {}

  private final SparkJobs jobs;
  private final SharedIncumbent incumbent;
  private final PortfolioMember own;
  private final Limits limits;
  private final Blueprint blueprint;
  private final Coordinator coordinator;
  private final String search = UUID.randomUUID().toString();
  private final SortedMap<Integer, Home> homes = new TreeMap<>();
  private long round;

  SparkPortfolio(
      SparkJobs jobs,
      SharedIncumbent incumbent,
      PortfolioMember own,
      PortfolioMember.Shipment shipment) {
    this.jobs = jobs;
    this.incumbent = incumbent;
    this.own = own;
    limits = own.engine().limits();
    blueprint = shipment.blueprint();
    coordinator = new Coordinator(incumbent, own.engine().statistics(), shipment.poster());
  }

  void run() {
    Broadcast<Blueprint> shared = jobs.spark().broadcast(blueprint);
    try {
      Duration slice = jobs.slice();
      for (Duration length = FIRST_ROUND; !coordinator.isFinished(); ) {
        limits.poll();
        length = Collections.min(List.of(length, slice));
        play(shared, withinLimit(length));
        length = length.multipliedBy(2);
      }
    } finally {
      dismiss();
      shared.unpersist();
    }
  }

  private Duration withinLimit(Duration length) {
    Duration left = limits.timeLeft();
    if (left == null) {
      return length;
    }
    Duration usable = left.compareTo(MARGIN) > 0 ? left.minus(MARGIN) : left;
    return Collections.min(List.of(length, usable));
  }

  private List<Integer> tasks() {
    return Collections.nCopies(Math.max(jobs.cores(), homes.size()), 0);
  }

  private void play(Broadcast<Blueprint> shared, Duration length) {
    List<PortfolioRound.Place> places = new ArrayList<>();
    homes.forEach(
        (member, home) ->
            places.add(
                new PortfolioRound.Place(
                    home.host, member, home.members, home.since, coordinator.briefing(member))));
    Broadcast<List<PortfolioRound.Place>> briefings = jobs.spark().broadcast(places);
    PortfolioRound job =
        new PortfolioRound(
            search, round++, shared, briefings, incumbent.aim(), incumbent.maximizes(), length);
    try {
      conclude(jobs.run(tasks(), job, this::checkLate));
    } finally {
      briefings.unpersist();
    }
  }

  /** Like a look at the limits, but a round may end a little after the time limit. */
  private void checkLate() {
    try {
      limits.poll();
    } catch (LimitReached limit) {
      Duration left = limits.timeLeft();
      if (limits.isCancelled()
          || left == null
          || !left.isNegative()
          || left.plus(MARGIN).isNegative()) {
        throw limit;
      }
    }
  }

  private void conclude(List<PortfolioRound.Outcome> outcomes) {
    SortedMap<Integer, RoundMember.Report> reports = new TreeMap<>();
    for (PortfolioRound.Outcome outcome : outcomes) {
      Throwable fault = outcome.fault();
      if (fault != null) {
        WorkerThreads.rethrow(fault);
        throw new ExecutorFailure("Spark gave up: " + Connection.firstLine(fault), fault);
      }
      if (outcome.report() != null) {
        reports.put(outcome.member(), outcome.report());
      }
    }
    for (int member : List.copyOf(homes.keySet())) {
      if (!reports.containsKey(member)) {
        homes.remove(member);
        own.engine().statistics().note("core " + member + " is lost");
      }
    }
    coordinator.endRound(reports);
    fill(outcomes.stream().filter(PortfolioRound.Outcome::isVacant).toList());
  }

  /** New members take the lowest free numbers, so the first roles are always played. */
  private void fill(List<PortfolioRound.Outcome> vacancies) {
    int members = homes.size() + vacancies.size();
    for (PortfolioRound.Outcome vacancy : vacancies) {
      int member =
          IntStream.iterate(1, number -> number + 1)
              .filter(number -> !homes.containsKey(number))
              .findFirst()
              .orElseThrow();
      homes.put(member, new Home(vacancy.host(), members, round));
      own.engine().statistics().note("core " + member + ": " + own.describe(member, members));
    }
  }

  /** Stops the members. Any that the job misses stop at the end of their lease. */
  private void dismiss() {
    if (!jobs.spark().sc().isStopped()) {
      String ended = search;
      jobs.tryBriefly(tasks(), task -> MemberHost.close(ended));
    }
  }
}
