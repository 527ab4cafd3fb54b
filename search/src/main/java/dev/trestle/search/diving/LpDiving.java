package dev.trestle.search.diving;

import dev.trestle.kernel.schedule.Worker;
import dev.trestle.real.lp.Ending;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.RootLp;
import dev.trestle.search.lns.LpNeighbourhoods;
import dev.trestle.search.problem.Variables;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The worker that solves the LP of a large linear problem, and goes from its optimum to solutions.
 * It tries the quickest ways first. On a second thread it waits for the first one's optimum, and
 * starts with other ways.
 */
public final class LpDiving implements Worker {
  private enum Way {
    ROOT("root LP"),
    ROUNDING("rounding"),
    RENS("root RENS"),
    DIVE("batch dive");

    final String name;

    Way(String name) {
      this.name = name;
    }
  }

  /**
   * One step.
   *
   * @param batch the greatest part of the fractional integers that a dive rounds at once
   * @param budgets how many times the budget it may take
   */
  private record Plan(Way way, RoundingRule rule, double batch, double budgets) {
    static Plan of(Way way) {
      return new Plan(way, RoundingRule.NEAREST, 1, 1);
    }

    static Plan rounding(RoundingRule rule) {
      return new Plan(Way.ROUNDING, rule, 1, 0.5);
    }

    static Plan dive(RoundingRule rule, double batch, double budgets) {
      return new Plan(Way.DIVE, rule, batch, budgets);
    }
  }

  /**
   * Fixing many integers leaves RENS a far smaller LP. With few, a dive from the basis is quicker.
   */
  private static final List<Plan> WITH_MANY_INTEGERS =
      List.of(
          Plan.of(Way.ROOT),
          Plan.rounding(RoundingRule.LEANING_UP),
          Plan.of(Way.RENS),
          Plan.dive(RoundingRule.NEAREST, 0.25, 0.5),
          Plan.rounding(RoundingRule.UPWARD));

  private static final List<Plan> WITH_FEW_INTEGERS =
      List.of(
          Plan.of(Way.ROOT),
          Plan.rounding(RoundingRule.LEANING_UP),
          Plan.dive(RoundingRule.NEAREST, 0.25, 0.5),
          Plan.rounding(RoundingRule.UPWARD),
          Plan.of(Way.RENS));

  private static final List<Plan> FOLLOWING =
      List.of(
          Plan.of(Way.ROOT),
          Plan.rounding(RoundingRule.UPWARD),
          Plan.dive(RoundingRule.LEANING_UP, 0.25, 0.5));

  /** Integers count as many if they are this part of the variables. */
  private static final double MANY = 0.1;

  /** These follow the opening, again and again. */
  private static final List<Plan> DIVES =
      List.of(
          Plan.dive(RoundingRule.UPWARD, 0.1, 2),
          Plan.dive(RoundingRule.GUIDED, 0.25, 1),
          Plan.dive(RoundingRule.LEANING_UP, 0.1, 1),
          Plan.dive(RoundingRule.RANDOM, 0.1, 1),
          Plan.dive(RoundingRule.NEAREST, 0.1, 1));

  /** A root that takes more than this for each number of the problem is left to branch and cut. */
  private static final long ROOT_WORK_PER_ENTRY = 20_000;

  /** A dive may take the work of the root, and this much for each number of the problem. */
  private static final long WORK_PER_ENTRY = 60;

  /** The steps of its opening follow each other at once. */
  private static final double STARTING_SHARE = 20;

  /** Within this relative gap of the root, a neighbourhood is likelier to gain than a dive. */
  private static final double SMALL_GAP = 0.02;

  /** Within this one, the same goes for RENS. */
  private static final double MODERATE_GAP = 0.1;

  private final FloatIncumbent incumbent;
  private final HeuristicContext context;
  private final boolean leads;
  private final List<Plan> opening;
  private int steps;

  /** How many roundings and dives in a row have given nothing. */
  private int failures;

  /** Whether the LP has given no optimum. */
  private boolean hasFailed;

  private double[] root = {};
  private int[] rootBasis = {};
  private double rootObjective = Double.NEGATIVE_INFINITY;
  private long budget;

  /** Only the one that leads solves the LP from scratch. */
  public LpDiving(FloatIncumbent incumbent, boolean leads) {
    this.incumbent = incumbent;
    this.leads = leads;
    context = incumbent.context;
    Variables variables = context.problem().variables();
    long integers = IntStream.range(0, variables.size()).filter(variables::isInteger).count();
    boolean hasMany = (double) integers >= MANY * variables.size();
    opening = !leads ? FOLLOWING : hasMany ? WITH_MANY_INTEGERS : WITH_FEW_INTEGERS;
  }

  private Plan next() {
    return steps < opening.size()
        ? opening.get(steps)
        : DIVES.get((steps - opening.size() + (leads ? 0 : 2)) % DIVES.size());
  }

  @Override
  public String name() {
    return next().way.name;
  }

  /** Whether it has still to try its quick ways. */
  public boolean isStarting() {
    return steps < opening.size() && share() > 0;
  }

  @Override
  public double share() {
    Candidate best = incumbent.best();
    if (hasFailed || isWithin(SMALL_GAP) || (!leads && incumbent.host.root() == null)) {
      return 0;
    }
    // With a solution in hand, dives that fail soon give way to neighbourhoods.
    int halvings = steps - opening.size() + (best == null ? 0 : failures);
    return steps < opening.size() ? STARTING_SHARE : Math.scalb(2.0, -halvings);
  }

  private boolean isWithin(double gap) {
    Candidate best = incumbent.best();
    return best != null && best.objective() - rootObjective < gap * Math.abs(best.objective());
  }

  @Override
  public boolean step(long unused) {
    Plan plan = next();
    steps++;
    long allowed = (long) (plan.budgets * (double) budget);
    return switch (plan.way) {
      case ROOT -> solveRoot(incumbent.lp());
      case ROUNDING -> finish(newDive().round(plan.rule, root, allowed));
      case RENS -> rens(allowed);
      case DIVE -> finish(newDive().run(plan.rule, plan.batch, allowed));
    };
  }

  /** It goes on to the end, since the other workers would change the basis between its turns. */
  private boolean solveRoot(ProblemLp lp) {
    long start = context.work();
    RootLp known = incumbent.host.root();
    if (known != null) {
      lp.restore(known.basis());
    }
    lp.follow(incumbent.freshBounds());
    long end = start + ROOT_WORK_PER_ENTRY * context.problem().size();
    hasFailed = lp.solve(Double.POSITIVE_INFINITY, end) != Ending.OPTIMAL;
    if (hasFailed) {
      return false;
    }
    root = lp.point.clone();
    rootBasis = lp.basis();
    rootObjective = lp.objective();
    if (known == null) {
      known = new RootLp(rootBasis, context.work() - start);
      incumbent.host.relaxed(root, known);
      incumbent.host.raiseBound(lp.safeBound());
    }
    budget = known.work() + WORK_PER_ENTRY * context.problem().size();
    return false;
  }

  private BatchDive newDive() {
    incumbent.lp().restore(rootBasis);
    return new BatchDive(context, incumbent.lp(), incumbent.freshBounds(), incumbent.best());
  }

  /** It takes long, so a point that waits is posted first. */
  private boolean rens(long allowed) {
    boolean hasPosted = incumbent.post();
    return isWithin(MODERATE_GAP)
        ? hasPosted
        : context.solve(LpNeighbourhoods.rens(context, root), allowed).improved() || hasPosted;
  }

  private boolean finish(BatchDive.Result result) {
    failures = result == BatchDive.Result.WHOLE ? 0 : failures + 1;
    if (result == BatchDive.Result.WHOLE) {
      incumbent.accept();
    }
    return incumbent.postIfDue();
  }
}
