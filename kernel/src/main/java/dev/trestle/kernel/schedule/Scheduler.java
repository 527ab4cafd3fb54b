package dev.trestle.kernel.schedule;

import dev.trestle.kernel.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives each {@link Worker} work in proportion to its share, by stride scheduling (Waldspurger and
 * Weihl, 1995), and records each turn in the statistics.
 */
public final class Scheduler {
  /** Even a turn that counts no work costs something. */
  private static final long LEAST_WORK = 100;

  private static final class Entry {
    final Worker worker;

    /** The work that it has had, divided by its shares. The least is due next. */
    double due;

    double weight = 1;

    Entry(Worker worker, double due) {
      this.worker = worker;
      this.due = due;
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private final LongSupplier clock;
  private final Statistics statistics;
  private final boolean sharesTurns;
  private double now;

  /** The clock tells how much work has been done so far. */
  public Scheduler(LongSupplier clock, Statistics statistics) {
    this(clock, statistics, false);
  }

  /**
   * A scheduler that shares out turns and not work: a worker with twice the share runs twice as
   * often, however long it takes. That suits workers that end by themselves or at their budget.
   */
  public static Scheduler ofTurns(LongSupplier clock, Statistics statistics) {
    return new Scheduler(clock, statistics, true);
  }

  private Scheduler(LongSupplier clock, Statistics statistics, boolean sharesTurns) {
    this.sharesTurns = sharesTurns;
    this.clock = clock;
    this.statistics = statistics;
  }

  /** Adds a worker that is due at once, after those that were added before it. */
  public void add(Worker worker) {
    entries.add(new Entry(worker, now));
  }

  /** Makes a worker wait until one with a share of 1 would have done so much work. */
  public void postpone(Worker worker, double work) {
    entry(worker).due += work;
  }

  /** Multiplies the share of a worker from now on. */
  public void favour(Worker worker, double factor) {
    entry(worker).weight *= factor;
  }

  private Entry entry(Worker worker) {
    return entries.stream().filter(entry -> entry.worker.equals(worker)).findFirst().orElseThrow();
  }

  /** The sum of all the shares. At zero, no worker has anything to do. */
  public double totalShare() {
    return totalShareWithout(null);
  }

  /** The sum of the shares of all workers but one. */
  public double totalShareWithout(@Nullable Worker excepted) {
    double total = 0;
    for (Entry entry : entries) {
      total += entry.worker.equals(excepted) ? 0 : entry.weight * entry.worker.share();
    }
    return total;
  }

  /** The worker that is furthest behind, or null if none has a share. */
  public @Nullable Worker next() {
    Entry next = null;
    for (Entry entry : entries) {
      if ((next == null || entry.due < next.due) && entry.worker.share() > 0) {
        next = entry;
      }
    }
    return next == null ? null : next.worker;
  }

  /** Gives a turn to the worker that is {@link #next}, and returns whether it succeeded. */
  public boolean step(long budget) {
    Worker next = next();
    return next != null && run(next, budget);
  }

  /** Gives a turn to one of its workers, and returns whether it succeeded. */
  public boolean run(Worker worker, long budget) {
    Entry chosen = entry(worker);
    now = Math.max(now, chosen.due);
    // A worker that is left out does not save up turns.
    for (Entry entry : entries) {
      entry.due = entry.worker.share() > 0 ? entry.due : Math.max(entry.due, now);
    }
    double before = worker.share();
    String name = worker.name();
    statistics.nameWorker(name);
    long start = clock.getAsLong();
    boolean succeeded = worker.step(budget);
    long work = clock.getAsLong() - start + LEAST_WORK;
    double share = worker.share() > 0 ? worker.share() : before;
    chosen.due += share > 0 ? (sharesTurns ? 1 : (double) work) / (share * chosen.weight) : 0;
    statistics.recordTurn(name, work, succeeded);
    return succeeded;
  }
}
