package dev.trestle.search.lcg;

import java.util.Arrays;
import java.util.List;

/**
 * Gives each policy work in proportion to its share. The work is counted in events, so a run
 * repeats itself.
 */
final class Schedule {
  /** Even a step that makes no event costs something. */
  private static final long LEAST_WORK = 100;

  private final Runs runs;
  private final List<Policy> policies;

  /** For each policy, the time by a common clock at which it is next due. */
  private final double[] due;

  private final double[] favours;

  Schedule(Runs runs, List<Policy> policies) {
    this.runs = runs;
    this.policies = policies;
    due = new double[policies.size()];
    favours = new double[due.length];
    Arrays.fill(favours, 1);
  }

  /** Makes a policy wait until others of share 1 have done so much work. */
  void postpone(Policy policy, double work) {
    due[policies.indexOf(policy)] += work;
  }

  /** Multiplies the share of a policy. */
  void favour(Policy policy, double factor) {
    favours[policies.indexOf(policy)] *= factor;
  }

  /** Does one step of the policy that is furthest behind. Some policy must have a share. */
  void step() {
    int next = -1;
    for (int i = 0; i < due.length; i++) {
      next = policies.get(i).share() > 0 && (next < 0 || due[i] < due[next]) ? i : next;
    }
    // One that is left out does not save up.
    for (int i = 0; i < due.length; i++) {
      due[i] = Math.max(due[i], due[next]);
    }
    Policy policy = policies.get(next);
    double before = policy.share();
    runs.setPart(before / policies.stream().mapToDouble(Policy::share).sum());
    runs.nameWorker(policy.name());
    long start = runs.log.work();
    policy.step();

    due[next] +=
        (double) (runs.log.work() - start + LEAST_WORK)
            / (policy.share() > 0 ? policy.share() : before)
            / favours[next];
  }
}
