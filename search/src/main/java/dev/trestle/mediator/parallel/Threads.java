package dev.trestle.mediator.parallel;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.WorkerThreads;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An executor of threads. The search is split once, and each thread takes the next subproblem when
 * it is free. With many more subproblems than threads, their sizes even out.
 *
 * @param warmUp how long one thread tries alone first
 */
public record Threads(int count, Duration warmUp) implements SearchExecutor {
  public static final int MAX_COUNT = 1024;
  public static final Duration WARM_UP = Duration.ofMillis(250);

  public static final SearchExecutor ONE = new Threads(1);

  /** The last subproblems leave threads idle for about one part in so many of the time. */
  public static final int PARTS_PER_WORKER = 64;

  public Threads {
    if (count < 1 || count > MAX_COUNT) {
      throw new IllegalArgumentException(
          "expected from 1 to " + MAX_COUNT + " threads, but found " + count);
    }
  }

  public Threads(int count) {
    this(count, WARM_UP);
  }

  @Override
  public int parts() {
    return count == 1 ? 1 : PARTS_PER_WORKER * count;
  }

  @Override
  public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
    boolean mustRepeat = own.engine().limits().clock().isRunning();
    if (count > 1 && own instanceof PortfolioMember member) {
      if (mustRepeat) {
        new RepeatablePortfolio(incumbent, member, others, this).run();
      } else {
        new ThreadPortfolio(incumbent, member, others, this).run();
      }
      return;
    }
    // Which thread would take which subproblem depends on timing.
    if (count == 1 || mustRepeat) {
      incumbent.add(own.explore(Prefix.ROOT));
      return;
    }
    List<Prefix> parts = Attempt.open(own, incumbent, warmUp, parts());
    new Shift(incumbent, own, others, parts, Math.min(count, parts.size())).run();
  }

  /** The threads at work on one search. */
  private static final class Shift {
    private final SharedIncumbent incumbent;
    private final Explorer own;
    private final Explorer.Factory others;
    private final Queue<Prefix> waiting;
    private final AtomicInteger unfinished;
    private final int size;
    private final WorkerThreads workers;

    Shift(
        SharedIncumbent incumbent,
        Explorer own,
        Explorer.Factory others,
        List<Prefix> parts,
        int size) {
      this.incumbent = incumbent;
      this.own = own;
      this.others = others;
      this.size = size;
      waiting = new ConcurrentLinkedQueue<>(parts);
      unfinished = new AtomicInteger(parts.size());
      workers = new WorkerThreads(own.engine().limits());
    }

    void run() {
      workers.lead(() -> work(own, 1));
    }

    private void help(Limits limits, int member) {
      Explorer explorer = others.build(limits, incumbent);
      own.engine().statistics().include(explorer.engine().statistics());
      work(explorer, member);
    }

    private void work(Explorer explorer, int member) {
      workers.recruit(member, size, this::help);
      for (Prefix part = waiting.poll();
          part != null && !workers.isDismissed();
          part = waiting.poll()) {
        incumbent.add(explorer.explore(part));
        if (unfinished.decrementAndGet() == 0 || incumbent.isSettled()) {
          workers.dismiss();
        }
      }
    }
  }
}
