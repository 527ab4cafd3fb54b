package dev.trestle.search.lcg;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.schedule.Scheduler;
import dev.trestle.kernel.schedule.Worker;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs the policies of one search, and its companion, under a {@link Scheduler}. */
final class PolicyScheduler {
  /**
   * With no solution after this much work, plain restarts get a large part of it. They are what a
   * search for any solution would run, and the LP and the cores must not crowd them out.
   */
  private static final long PATIENCE = 5_000_000;

  private final Runs runs;
  private final LearningSearch.@Nullable Companion companion;
  private final Scheduler scheduler;

  /** What the share of the user's own search is multiplied by, while there is no solution. */
  private final double adviceFactor;

  private final Map<Policy, Worker> workers = new LinkedHashMap<>();

  PolicyScheduler(Runs runs, LearningSearch.Role role) {
    this.runs = runs;
    companion = role.companion();
    // The user's order is the same on every thread, so only the first follows it far.
    adviceFactor = role.exchange() == null ? 2 : role.member() == 1 ? 10 : 0.1;
    scheduler =
        new Scheduler(
            () -> runs.log.work() + (companion == null ? 0 : companion.work()),
            runs.log.store().engine().statistics());
  }

  void add(Policy policy) {
    workers.put(policy, new PolicyWorker(policy));
    scheduler.add(worker(policy));
  }

  private Worker worker(Policy policy) {
    return requireNonNull(workers.get(policy));
  }

  /** Makes a policy wait until others of share 1 have done so much work. */
  void postpone(Policy policy, double work) {
    scheduler.postpone(worker(policy), work);
  }

  /** Multiplies the share of a policy. */
  void favour(Policy policy, double factor) {
    scheduler.favour(worker(policy), factor);
  }

  private double totalShare() {
    return workers.keySet().stream().mapToDouble(Policy::share).sum();
  }

  /** Returns once nothing is left to look for. Some policy must always have a share. */
  void run() {
    if (companion != null) {
      scheduler.add(new CompanionWorker(companion));
    }
    while (!runs.isOver()) {
      // The companion's solutions are taken in at the root, only when a policy needs them.
      boolean isCompanion = scheduler.next() instanceof CompanionWorker;
      if (!isCompanion && !runs.toRoot()) {
        return;
      }
      // Shares change at the root, so the choice is made again.
      scheduler.run(requireNonNull(scheduler.next()), 0);
      runs.shareTime();
      if (companion != null) {
        companion.searched(runs.log.work());
      }
    }
  }

  /** A policy ends its turn by {@link Runs#endOfTurn}, and needs no budget. */
  private final class PolicyWorker implements Worker {
    private final Policy policy;

    PolicyWorker(Policy policy) {
      this.policy = policy;
    }

    @Override
    public String name() {
      return policy.name();
    }

    @Override
    public double share() {
      double own = policy.share();
      if (!(policy instanceof RestartSearch restarts)
          || runs.decisions.best() != null
          || runs.log.work() < PATIENCE) {
        return own;
      }
      return own * Math.max(1, totalShare() / 3) * (restarts.isAdvised() ? adviceFactor : 1);
    }

    @Override
    public boolean step(long unused) {
      long before = runs.solutions();
      runs.setPart(share() / totalShare());
      policy.step();
      return runs.solutions() > before;
    }
  }

  private final class CompanionWorker implements Worker {
    private final Worker inner;

    CompanionWorker(Worker inner) {
      this.inner = inner;
    }

    @Override
    public String name() {
      return inner.name();
    }

    @Override
    public double share() {
      return inner.share() * scheduler.totalShareWithout(this);
    }

    @Override
    public boolean step(long budget) {
      return inner.step(budget);
    }
  }
}
