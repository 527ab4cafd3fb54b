package dev.trestle.search.lcg;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.flat.Probing;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Looks for one solution or for the best, with a {@link Learner}. It interleaves a {@link
 * RestartSearch}, which tightens the objective from above, with a {@link CoreSearch} from below, a
 * {@link NeighbourhoodSearch} around the best solution and an {@link LpSearch}. In a portfolio,
 * each thread favours another of them.
 */
public final class LearningSearch {
  private static final long PROBING_WORK = 300_000;
  private static final int WARM_START_CONFLICTS = 1000;

  /**
   * Without restart annotations, a prescribed search still goes back to the root now and then for
   * news.
   */
  private static final long PRESCRIBED_CONFLICTS = 100_000;

  /**
   * Where integers might do without an LP, they first get this much work for each row that it would
   * have.
   */
  private static final double WORK_PER_ROW = 100;

  /** Where the LP holds the model, the others start after it has done its share of this work. */
  private static final double HEAD_START = 100_000;

  private static final double WORK_PER_BOOLEAN = 20;

  private static final double FAVOUR = 10;

  private final Presolved presolved;
  private final Guidance guidance;
  private final @Nullable RealConstraints reals;
  private final Runs runs;
  private final EventLog log;
  private final int member;

  /**
   * Takes over a store that is at a fixpoint, until the present state is undone.
   *
   * @param objective a small variable, or null to stop at the first solution
   * @param member which thread of a portfolio this is, from 1
   */
  public LearningSearch(
      FdStore store,
      Guidance guidance,
      @Nullable IntVariable objective,
      boolean maximize,
      Incumbent incumbent,
      @Nullable RealConstraints reals,
      @Nullable Exchange exchange,
      int member) {
    this.guidance = guidance;
    this.reals = reals;
    this.member = member;
    presolved =
        new Presolved(
            store,
            guidance.branched(),
            objective,
            incumbent.acceptsAll() && !guidance.strict() && guidance.start().isEmpty());
    log = presolved.learner().log();
    if (reals != null) {
      reals.load(presolved);
    }
    ObjectiveSum sum =
        objective == null || objective.history() == null
            ? null
            : new ObjectiveSum(presolved, 2 * objective.index() + (maximize ? 1 : 0));
    runs =
        new Runs(
            presolved,
            guidance,
            sum,
            incumbent,
            reals,
            exchange == null ? null : exchange.connect(presolved, outside(sum)));
  }

  private List<Object> outside(@Nullable ObjectiveSum sum) {
    return List.of(sum == null ? -1 : sum.view, reals == null ? List.of() : reals.transcript());
  }

  /**
   * Takes the values of the variables in the incumbent, by their indices, if another search found
   * it.
   */
  public void startFrom(long @Nullable [] values) {
    if (values != null) {
      runs.decisions.setBest(new Snapshot(values, log.literals(), new int[0], Long.MAX_VALUE));
    }
  }

  /**
   * Returns when it is proved that no other solution is wanted.
   *
   * @param isMostlyLinear whether an LP would hold nearly all of the model
   * @param names what a report calls each variable
   */
  public void run(boolean isMostlyLinear, Function<IntVariable, String> names) {
    if (!runs.toRoot() || !Probing.run(runs.learner, PROBING_WORK)) {
      return;
    }
    Statistics statistics = log.store().engine().statistics();
    statistics.note(
        "presolve: "
            + statistics.get(Counter.PRESOLVED_LITERALS)
            + " Booleans fixed, merged or half reified, "
            + presolved.booleans().length
            + " left");
    runs.nameWorker("hint");
    warmStart();
    runs.nameWorker("search");
    if (!runs.toRoot()) {
      return;
    }
    boolean needsLp = reals != null && reals.hasWideIntegers();
    if (!needsLp
        && ((guidance.strict() && member == 1)
            || runs.decisions.byActivity(false) == Learner.DONE)) {
      followPhases();
      return;
    }
    Policy lp = new LpSearch(runs, presolved, reals, isMostlyLinear, names);
    Schedule schedule = needsLp ? new Schedule(runs, List.of(lp)) : schedule(lp, isMostlyLinear);
    while (runs.toRoot()) {
      schedule.step();
      runs.shareTime();
    }
  }

  private Schedule schedule(Policy lp, boolean isMostlyLinear) {
    ObjectiveSum objective = runs.objective;
    List<Policy> policies =
        new ArrayList<>(List.of(new RestartSearch(runs, true), new RestartSearch(runs, false)));
    if (objective != null) {
      policies.add(new NeighbourhoodSearch(runs, presolved, guidance, objective.view));
      policies.add(new CoreSearch(runs, objective));
    }
    boolean relaxes =
        objective == null ? reals != null || isMostlyLinear : LpPropagator.suits(log, objective);
    if (relaxes) {
      policies.add(isMostlyLinear ? 0 : policies.size(), lp);
    }
    Schedule schedule = new Schedule(runs, policies);
    if (relaxes && isMostlyLinear) {
      policies
          .subList(1, policies.size())
          .forEach(
              policy ->
                  schedule.postpone(
                      policy,
                      (policy instanceof CoreSearch ? 5 : 1)
                          * (HEAD_START + WORK_PER_BOOLEAN * presolved.booleans().length)));
    } else if (relaxes && reals == null) {
      schedule.postpone(lp, WORK_PER_ROW * presolved.relaxationSize());
    }
    if (member > 1 && !(relaxes && isMostlyLinear)) {
      schedule.favour(policies.get(Math.floorMod(-member, policies.size())), FAVOUR);
    }
    return schedule;
  }

  /** Tries the values that the user gave, as far as they go together. */
  private void warmStart() {
    int[] wishes =
        guidance.start().entrySet().stream()
            .filter(wish -> presolved.decides(wish.getKey()))
            .mapToInt(wish -> presolved.equal(wish.getKey(), wish.getValue()))
            .toArray();
    TrailedLong granted = new TrailedLong(log.store().engine().trail(), 0);
    IntSupplier source =
        () -> {
          while (granted.get() < wishes.length
              && !log.literals().isOpen(wishes[granted.getInt()])) {
            granted.set(granted.get() + 1);
          }
          return granted.get() < wishes.length
              ? wishes[granted.getInt()]
              : runs.decisions.byPhases();
        };
    if (wishes.length > 0) {
      runs.run(Runs.NO_ASSUMPTIONS, source, new Restarts().after(WARM_START_CONFLICTS));
    }
  }

  private void followPhases() {
    LongUnaryOperator rule = guidance.restarts();
    for (long run = 1; runs.toRoot(); run++) {
      runs.learner.collectLiterals();
      runs.run(
          Runs.NO_ASSUMPTIONS,
          runs.decisions::byPhases,
          new Restarts().after(rule == null ? PRESCRIBED_CONFLICTS : rule.applyAsLong(run)));
    }
  }
}
