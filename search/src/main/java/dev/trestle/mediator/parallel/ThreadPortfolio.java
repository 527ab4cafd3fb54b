package dev.trestle.mediator.parallel;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.WorkerThreads;
import dev.trestle.search.lcg.Exchange;
import java.util.concurrent.locks.LockSupport;

/** Threads that race on one problem. The first to finish has finished for all. */
final class ThreadPortfolio {
  private static final long POLL_NANOS = 2_000_000;

  private final SharedIncumbent incumbent;
  private final PortfolioMember own;
  private final Explorer.Factory others;
  private final Threads threads;
  private final Exchange exchange = Exchange.forThreads();
  private final WorkerThreads workers;

  ThreadPortfolio(
      SharedIncumbent incumbent, PortfolioMember own, Explorer.Factory others, Threads threads) {
    this.incumbent = incumbent;
    this.own = own;
    this.others = own.siblings(others);
    this.threads = threads;
    workers = new WorkerThreads(own.engine().limits());
  }

  void run() {
    workers.lead(() -> race(own, 1));
  }

  private void help(Limits limits, int member) {
    // An easy search ends before anyone else is troubled. One that was slow to presolve is not
    // easy.
    while (own.engine().limits().elapsed().compareTo(threads.warmUp()) < 0) {
      limits.check();
      LockSupport.parkNanos(POLL_NANOS);
    }
    Explorer explorer = others.build(limits, incumbent);
    own.engine().statistics().include(explorer.engine().statistics());
    if (member == 2) {
      announce(own, 1, threads.count());
    }
    announce(own, member, threads.count());
    race(explorer, member);
  }

  /** Says in the log what a thread runs. */
  static void announce(PortfolioMember leader, int member, int members) {
    leader.engine().statistics().note("thread " + member + ": " + leader.describe(member, members));
  }

  private void race(Explorer explorer, int member) {
    workers.recruit(member, threads.count(), this::help);
    incumbent.add(PortfolioMember.race(explorer, member, threads.count(), exchange));
    workers.dismiss();
  }
}
