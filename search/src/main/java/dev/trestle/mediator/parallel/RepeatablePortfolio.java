package dev.trestle.mediator.parallel;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.WorkClock;
import dev.trestle.kernel.WorkerThreads;
import dev.trestle.search.lcg.Exchange;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Threads that race on one problem, and do the same on every run. Each does a round of counted work
 * on its own and then waits. Once all wait, the first thread lets a {@link Coordinator} pass on
 * what they have found. Nothing that a thread reads therefore depends on timing.
 */
final class RepeatablePortfolio {
  // A round is a part of the work so far, within limits. Short ones pass news on sooner, and long
  // ones even out how fast the threads go.
  private static final long SHORTEST_ROUND = 20_000;
  private static final long LONGEST_ROUND = 3_000_000;
  private static final long ROUNDS_PER_DOUBLING = 8;

  private static final long NANOS_PER_UNIT = 100;
  private static final long POLL_MILLIS = 20;

  private final SharedIncumbent incumbent;
  private final PortfolioMember own;
  private final Explorer.Factory others;
  private final Threads threads;
  private final Limits limits;
  private final WorkerThreads workers;
  private final Coordinator coordinator;
  private final Exchange exchange = Exchange.inRounds(1);
  private final SortedMap<Integer, Helper> helpers = new TreeMap<>();

  /** The work of the present round. It changes only while all the helpers wait. */
  private volatile long length;

  RepeatablePortfolio(
      SharedIncumbent incumbent, PortfolioMember own, Explorer.Factory others, Threads threads) {
    this.incumbent = incumbent;
    this.own = own;
    this.others = own.siblings(others);
    this.threads = threads;
    limits = own.engine().limits();
    workers = new WorkerThreads(limits);
    coordinator = new Coordinator(incumbent, own.engine().statistics(), incumbent::post);
  }

  void run() {
    WorkClock clock = limits.clock();
    workers.lead(
        () -> {
          clock.setAlarm(clock.work() + threads.warmUp().toNanos() / NANOS_PER_UNIT, this::meet);
          try {
            incumbent.add(own.race(1, threads.count(), exchange));
            workers.dismiss();
          } finally {
            clock.setAlarm(Long.MAX_VALUE, null);
            helpers.values().forEach(helper -> helper.resumed.release());
          }
        });
  }

  /** Ends one round and starts the next, on the first thread. Returns when that will end. */
  private long meet(long due) {
    long left = limits.clock().limit() - due;
    long usual = Math.max(SHORTEST_ROUND, Math.min(LONGEST_ROUND, due / ROUNDS_PER_DOUBLING));
    workers.guarded(
        () -> {
          if (!workers.isDismissed()) {
            endRound();
          }
          if (!workers.isDismissed() && left > 0) {
            length = Math.min(left, usual);
            startRound();
          }
        });
    return workers.isDismissed() ? Long.MAX_VALUE : due + usual;
  }

  private void endRound() {
    SortedMap<Integer, RoundMember.Report> reports = new TreeMap<>();
    helpers.forEach(
        (number, helper) -> {
          await(helper.arrived, limits);
          reports.put(number, helper.member.report());
        });
    coordinator.endRound(exchange, reports);
    if (coordinator.isFinished()) {
      workers.dismiss();
    }
  }

  private void startRound() {
    if (helpers.isEmpty()) {
      ThreadPortfolio.announce(own, 1, threads.count());
      for (int number = 2; number <= threads.count(); number++) {
        ThreadPortfolio.announce(own, number, threads.count());
        Helper helper = new Helper(number);
        helpers.put(number, helper);
        workers.startHelper(number, (shared, unused) -> helper.run(shared.childWithOwnClock()));
      }
    }
    helpers.forEach(
        (number, helper) -> {
          helper.member.brief(coordinator.briefing(number));
          helper.resumed.release();
        });
  }

  private static void await(Semaphore signal, Limits limits) {
    try {
      while (!signal.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        limits.poll();
      }
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      limits.poll();
    }
  }

  private final class Helper {
    final RoundMember member;
    final Semaphore arrived = new Semaphore(0);
    final Semaphore resumed = new Semaphore(0);

    Helper(int number) {
      member = new RoundMember(number, threads.count(), incumbent.aim(), incumbent.maximizes());
    }

    void run(Limits own) {
      await(resumed, own);
      own.clock().start(Long.MAX_VALUE);
      own.clock().setAlarm(length, due -> pause(due, own));
      member.run(others, own);
      arrived.release();
    }

    private long pause(long due, Limits own) {
      arrived.release();
      try {
        own.poll();
        await(resumed, own);
        return due + length;
      } catch (LimitReached limit) {
        // The search meets the same limit at its next look.
        return Long.MAX_VALUE;
      }
    }
  }
}
