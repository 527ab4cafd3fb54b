package dev.trestle.search.diving;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.real.lp.Ending;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.SubproblemResult;
import dev.trestle.search.lns.AdaptiveLns;
import dev.trestle.search.local.BoundPropagation;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Large neighbourhood search in one LP. {@link AdaptiveLns} draws the neighbourhoods, and sees this
 * class as its context. Each is searched depth first from the basis of the best point, so only the
 * part of the LP that the free integers reach needs any pivots.
 */
public final class WarmLns implements Worker, HeuristicContext {
  /** The LP of another worker's solution may take so much for each number of the problem. */
  private static final long ADOPTION_WORK = 400;

  /** A neighbourhood gets this much for each number of the problem, beyond its budget. */
  private static final long WORK_PER_ENTRY = 4;

  /** The budget of a neighbourhood, in those of a subproblem. */
  private static final int BUDGET_SCALE = 3;

  private static final double BATCH = 0.1;

  private final FloatIncumbent incumbent;
  private final HeuristicContext outer;
  private final AdaptiveLns lns;

  /** The solution whose LP has failed, so that it is not tried again. */
  private @Nullable Candidate failed;

  private double gain;

  public WarmLns(FloatIncumbent incumbent, Statistics statistics) {
    this.incumbent = incumbent;
    outer = incumbent.context;
    lns = AdaptiveLns.warm(this, statistics, BUDGET_SCALE);
  }

  @Override
  public String name() {
    return lns.name();
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public double share() {
    Candidate best = best();
    // From a poor solution it would take very many steps, so it waits for what the root gives.
    return best == null || best == failed || relaxation() == null ? 0 : 4 * lns.share();
  }

  @Override
  public boolean step(long budget) {
    if (incumbent.isOvertaken()) {
      adopt(requireNonNull(best()));
    } else {
      lns.step(budget);
    }
    return incumbent.postIfDue();
  }

  /** Finds the basis of a solution from elsewhere. */
  private void adopt(Candidate solution) {
    ProblemLp lp = incumbent.lp();
    lp.fix(solution.values());

    if (lp.solve(Double.POSITIVE_INFINITY, work() + ADOPTION_WORK * problem().size())
        == Ending.OPTIMAL) {
      incumbent.accept();
    }

    failed = incumbent.isOvertaken() ? solution : null;
  }

  @Override
  public SubproblemResult solve(Restriction restriction, long budget) {
    ProblemLp lp = incumbent.lp();
    Candidate best = requireNonNull(best());
    BoundPropagation bounds = incumbent.freshBounds();
    if (!bounds.tryRestrict(restriction)) {
      return new SubproblemResult(false, true);
    }
    incumbent.restoreBasis();
    RoundingRule rule =
        random().nextInt(3) == 0
            ? RoundingRule.GUIDED
            : random().nextBoolean() ? RoundingRule.NEAREST : RoundingRule.LEANING_UP;
    long end = work() + budget + WORK_PER_ENTRY * problem().size();
    BatchDive dive = new BatchDive(outer, lp, bounds, best);
    BatchDive.Result result = dive.run(rule, BATCH, end - work());
    if (result == BatchDive.Result.WHOLE) {
      gain += best.objective() - lp.objective();
      incumbent.accept();
    }
    return new SubproblemResult(
        result == BatchDive.Result.WHOLE, result != BatchDive.Result.UNFINISHED);
  }

  @Override
  public @Nullable Candidate best() {
    return incumbent.best();
  }

  @Override
  public double gain() {
    return gain;
  }

  @Override
  public Problem problem() {
    return outer.problem();
  }

  @Override
  public SplittableRandom random() {
    return outer.random();
  }

  @Override
  public void charge(long work) {
    outer.charge(work);
  }

  @Override
  public long work() {
    return outer.work();
  }

  @Override
  public double @Nullable [] hint() {
    return outer.hint();
  }

  @Override
  public double @Nullable [] relaxation() {
    return outer.relaxation();
  }

  @Override
  public boolean offer(double[] values) {
    return outer.offer(values);
  }

  @Override
  public double @Nullable [] explore(Restriction restriction, long budget) {
    return outer.explore(restriction, budget);
  }
}
