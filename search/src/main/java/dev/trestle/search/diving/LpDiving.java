package dev.trestle.search.diving;

import dev.trestle.kernel.schedule.Worker;
import dev.trestle.real.lp.Ending;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.lns.LpNeighbourhoods;
import java.util.List;

/**
 * The worker that solves the LP of a large linear problem, and goes from its optimum to solutions.
 * It tries the quickest way first: rounding, then RENS, and then dives that take more and more
 * care.
 */
public final class LpDiving implements Worker {
  private enum Stage {
    ROOT,
    ROUNDING,
    RENS,
    DIVES,
    /** The LP has given no optimum. */
    NONE
  }

  /** A rule, and the greatest part of the fractional integers that one batch rounds. */
  private record Plan(RoundingRule rule, double batch) {}

  private static final List<Plan> PLANS =
      List.of(
          new Plan(RoundingRule.UPWARD, 0.1),
          new Plan(RoundingRule.NEAREST, 0.25),
          new Plan(RoundingRule.GUIDED, 0.25),
          new Plan(RoundingRule.LEANING_UP, 0.1),
          new Plan(RoundingRule.RANDOM, 0.1));

  /** A root that takes more than this for each number of the problem is left to branch and cut. */
  private static final long ROOT_WORK_PER_ENTRY = 20_000;

  /** A dive may take the work of the root, and this much for each number of the problem. */
  private static final long WORK_PER_ENTRY = 60;

  /** Its first stages follow each other at once. */
  private static final double STARTING_SHARE = 20;

  /** Within this relative gap of the root, a neighbourhood is likelier to gain than a dive. */
  private static final double SMALL_GAP = 0.02;

  private final FloatIncumbent incumbent;
  private final HeuristicContext context;
  private Stage stage = Stage.ROOT;
  private double[] root = {};
  private int[] rootBasis = {};
  private double rootObjective = Double.NEGATIVE_INFINITY;
  private long budget;
  private int dives;

  public LpDiving(FloatIncumbent incumbent) {
    this.incumbent = incumbent;
    context = incumbent.context;
  }

  @Override
  public String name() {
    return switch (stage) {
      case ROOT -> "root LP";
      case ROUNDING -> "rounding";
      case RENS -> "root RENS";
      case DIVES, NONE -> "batch dive";
    };
  }

  /** Whether it has still to try its quick ways. */
  public boolean isStarting() {
    return stage.compareTo(Stage.DIVES) < 0 && share() > 0;
  }

  @Override
  public double share() {
    Candidate best = incumbent.best();
    boolean isNear =
        best != null && best.objective() - rootObjective < SMALL_GAP * Math.abs(best.objective());
    return stage == Stage.NONE || isNear
        ? 0
        : stage != Stage.DIVES ? STARTING_SHARE : Math.scalb(2.0, -dives);
  }

  @Override
  public boolean step(long unused) {
    Stage now = stage;
    stage = now == Stage.ROOT ? Stage.ROUNDING : now == Stage.ROUNDING ? Stage.RENS : Stage.DIVES;

    return switch (now) {
      case ROOT -> solveRoot(incumbent.lp());
      case ROUNDING -> context.offer(newDive().round(RoundingRule.LEANING_UP, root));
      case RENS -> context.solve(LpNeighbourhoods.rens(context, root), budget).improved();
      case DIVES, NONE -> dive(PLANS.get(dives++ % PLANS.size()));
    };
  }

  /** It goes on to the end, since the other workers would change the basis between its turns. */
  private boolean solveRoot(ProblemLp lp) {
    long start = context.work();
    lp.follow(incumbent.freshBounds());
    if (lp.solve(Double.POSITIVE_INFINITY, start + ROOT_WORK_PER_ENTRY * context.problem().size())
        != Ending.OPTIMAL) {
      stage = Stage.NONE;
      return false;
    }
    budget = context.work() - start + WORK_PER_ENTRY * context.problem().size();
    root = lp.point.clone();
    rootBasis = lp.basis();
    rootObjective = lp.objective();
    incumbent.host.relaxed(root);
    incumbent.host.raiseBound(lp.safeBound());
    return false;
  }

  private BatchDive newDive() {
    return new BatchDive(context, incumbent.lp(), incumbent.freshBounds(), incumbent.best());
  }

  private boolean dive(Plan plan) {
    incumbent.lp().restore(rootBasis);
    if (newDive().run(plan.rule, plan.batch, dives == 1 ? 2 * budget : budget)
        == BatchDive.Result.WHOLE) {
      incumbent.accept();
    }
    return incumbent.postIfDue();
  }
}
