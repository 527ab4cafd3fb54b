package dev.trestle.search.lns;

import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.GainRate;
import dev.trestle.kernel.schedule.Scheduler;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.SubproblemResult;
import java.util.ArrayList;
import java.util.List;

/**
 * Adaptive large neighbourhood search (Hendel, 2022). Each kind of neighbourhood is an arm of a
 * bandit, and gets work by how much it has lately improved the objective for its work. Its size
 * grows while its subproblems are solved to the end, and shrinks while they are not.
 */
public final class AdaptiveLns implements Worker {
  private static final double LEAST_PART = 1e-4;
  private static final double GREATEST_PART = 0.95;

  /** The budget grows by this factor with each neighbourhood that gives nothing. */
  private static final double BUDGET_GROWTH = 1.02;

  private final HeuristicContext context;
  private final Statistics statistics;
  private final LnsOptions options = LnsOptions.DEFAULT;
  private final AdaptiveShare share =
      new AdaptiveShare(options.leastShare(), 1, options.patience());
  private final List<Arm> arms = new ArrayList<>();
  private final Scheduler bandit;
  private double budget = (double) options.budget();
  private double greatestRate;
  private final int scale;
  private final boolean isWarm;

  /** The budget of each neighbourhood is multiplied by the scale. */
  public AdaptiveLns(HeuristicContext context, Statistics statistics, int scale) {
    this(context, statistics, scale, false);
  }

  /** One whose neighbourhoods fix only integers, for a context that solves them in a warm LP. */
  public static AdaptiveLns warm(HeuristicContext context, Statistics statistics, int scale) {
    return new AdaptiveLns(context, statistics, scale, true);
  }

  private AdaptiveLns(HeuristicContext context, Statistics statistics, int scale, boolean isWarm) {
    this.isWarm = isWarm;
    this.scale = scale;
    this.context = context;
    this.statistics = statistics;
    bandit = new Scheduler(context::work, statistics);
  }

  @Override
  public String name() {
    return named("LNS");
  }

  private String named(String name) {
    return isWarm ? "warm " + name : name;
  }

  @Override
  public double share() {
    boolean hasStart = context.best() != null || context.relaxation() != null;
    return hasStart && (arms.isEmpty() || bandit.totalShare() > 0) ? share.value() : 0;
  }

  @Override
  public boolean step(long unused) {
    long start = context.work();
    if (arms.isEmpty()) {
      addArms();
    }
    boolean improved = bandit.step(scale * (long) budget);
    budget =
        improved
            ? Math.max((double) options.budget(), budget / Math.pow(BUDGET_GROWTH, 4))
            : Math.min((double) options.greatestBudget(), budget * BUDGET_GROWTH);
    greatestRate = arms.stream().mapToDouble(arm -> arm.rate.value()).max().orElse(0);
    share.record(context.work() - start, improved);
    return improved;
  }

  private void addArms() {
    VariableRoles roles = new VariableRoles(context.problem());
    context.charge(context.problem().size());
    Selections select = new Selections(context, roles);
    add(new LpNeighbourhoods.Rins(context, roles), 0.1);
    if (isWarm) {
      addKinds(KeptValues.ofIntegers(context), select);
      return;
    }
    add(new LpNeighbourhoods.Rens(context, roles), 0.1);
    add(new Crossover(context, roles), 0.1);
    if (roles.times.length > 0) {
      KeptOrders orders = new KeptOrders(context, roles);
      for (Selections.Kind kind : select.forTimes()) {
        add(orders.around(kind), options.firstFree() / 4.0 / roles.times.length);
      }
    }
    KeptValues.variants(context, roles).forEach(values -> addKinds(values, select));
  }

  private void addKinds(KeptValues values, Selections select) {
    for (Selections.Kind kind : select.forValues(values.decisions, values.isMain)) {
      add(values.around(kind), (double) options.firstFree() / values.decisions.length);
    }
  }

  private void add(Neighbourhood neighbourhood, double freePart) {
    Arm arm = new Arm(neighbourhood, Math.min(0.5, freePart));
    arms.add(arm);
    bandit.add(arm);
  }

  private final class Arm implements Worker {
    private final Neighbourhood neighbourhood;
    private double freePart;
    private int draws;

    private final GainRate rate = new GainRate(options.memory());

    Arm(Neighbourhood neighbourhood, double freePart) {
      this.neighbourhood = neighbourhood;
      this.freePart = freePart;
    }

    @Override
    public String name() {
      return named(neighbourhood.name());
    }

    @Override
    public double share() {
      if (!neighbourhood.isReady()) {
        return 0;
      }
      return options.exploration() + (greatestRate > 0 ? rate.value() / greatestRate : 0);
    }

    @Override
    public boolean step(long allowed) {
      statistics.add(Counter.NEIGHBOURHOODS, 1);
      long start = context.work();
      double before = context.gain();
      SubproblemResult result = context.solve(neighbourhood.draw(freePart), allowed);
      rate.record(context.work() - start, context.gain() - before);
      // The steps are long at first, and then settle where half of the subproblems are finished.
      double factor = 1 + Math.max(0.12, 1 / Math.sqrt(++draws));
      freePart =
          result.exhausted()
              ? Math.min(GREATEST_PART, Math.min(freePart * factor, 1 - (1 - freePart) / factor))
              : Math.max(LEAST_PART, Math.max(freePart / factor, 1 - (1 - freePart) * factor));
      statistics.add(Counter.NEIGHBOURHOOD_SOLUTIONS, result.improved() ? 1 : 0);
      return result.improved();
    }
  }
}
