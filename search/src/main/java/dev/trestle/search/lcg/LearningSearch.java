package dev.trestle.search.lcg;

import static dev.trestle.fd.learning.Views.negatedViewOf;
import static dev.trestle.fd.learning.Views.viewOf;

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
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.real.lp.LpMethod;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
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
  /** A worker that shares the thread with the policies. Its share counts against all of theirs. */
  public interface Companion extends Worker {
    /** The work that it has done so far. */
    long work();

    /** Is told how much work the policies have done so far. */
    void searched(long work);

    /** Takes the turns that are due beside a search with no scheduler, which has done so much. */
    default void catchUp(long searchWork, BooleanSupplier isDone) {
      searched(searchWork);
      while (!isDone.getAsBoolean() && (double) work() < share() * (double) searchWork) {
        step(0);
      }
    }
  }

  /** Which policy gets more of the work than it would earn. */
  public enum Emphasis {
    NONE,
    NEIGHBOURHOOD,
    LP,
    /** This and the next leave the LP out, unless the search cannot do without it. */
    RESTARTS,
    CORES
  }

  /**
   * The place of one search among others.
   *
   * @param member which thread of a portfolio this is, from 1
   */
  public record Role(
      int member,
      @Nullable Exchange exchange,
      @Nullable Companion companion,
      LearningOptions options,
      Emphasis emphasis) {
    /** For a search on its own. */
    public static Role alone(LearningOptions options) {
      return new Role(1, null, null, options, Emphasis.NONE);
    }

    /** Only the first thread does, and only where the user has said nothing of the search. */
    public boolean triesDepthFirst(Guidance guidance) {
      return options.triesDepthFirst()
          && member == 1
          && guidance.phases().isEmpty()
          && guidance.start().isEmpty();
    }
  }

  /** A search gives up on a hint after so many conflicts. */
  private static final int WARM_START_CONFLICTS = 1000;

  /**
   * Without restart annotations, a prescribed search still goes back to the root now and then for
   * news.
   */
  private static final long PRESCRIBED_CONFLICTS = 100_000;

  private final Presolved presolved;
  private final Guidance guidance;
  private final @Nullable RealConstraints reals;
  private final Runs runs;
  private final EventLog log;
  private final Role role;

  /**
   * Takes over a store that is at a fixpoint, until the present state is undone.
   *
   * @param objective a small variable, or null to stop at the first solution
   */
  public LearningSearch(
      FdStore store,
      Guidance guidance,
      @Nullable IntVariable objective,
      boolean maximize,
      Incumbent incumbent,
      @Nullable RealConstraints reals,
      Role role) {
    this.guidance = guidance;
    this.reals = reals;
    this.role = role;
    Exchange exchange = role.exchange;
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
            : new ObjectiveSum(presolved, maximize ? negatedViewOf(objective) : viewOf(objective));
    runs =
        new Runs(
            presolved,
            guidance,
            sum,
            incumbent,
            reals,
            exchange == null ? null : exchange.connect(presolved, outside(sum)));
    if (role.member > 1) {
      store.setSeed(store.random().nextLong() + role.member);
    }
    if (role.member > 2) {
      runs.decisions.rotate(store.random());
    }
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
    Probing probing = new Probing(runs.learner);
    if (!runs.toRoot() || !probing.run(role.options.probing())) {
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
    boolean isPrescribed = !needsLp && guidance.strict() && role.member == 1;
    boolean isLeaf = !needsLp && !isPrescribed && runs.decisions.byActivity(false) == Learner.DONE;
    if (isLeaf && reals != null) {
      reals.leaves().setMethod(LpMethod.of(role.member, role.exchange != null));
    }
    if (isLeaf || isPrescribed) {
      followPhases();
      return;
    }
    Policy lp = new LpSearch(runs, presolved, reals, isMostlyLinear, names);
    PolicyScheduler scheduler = new PolicyScheduler(runs, role);
    if (needsLp) {
      scheduler.add(lp);
    } else {
      addPolicies(scheduler, lp, isMostlyLinear);
      scheduler.add(new Inprocessing(runs, probing));
    }
    scheduler.run();
  }

  /** The work that it has done so far, without its companion's. */
  public long work() {
    return log.work();
  }

  private void addPolicies(PolicyScheduler scheduler, Policy lp, boolean isMostlyLinear) {
    ObjectiveSum objective = runs.objective;
    Policy restarts = new RestartSearch(runs, false);
    List<Policy> policies = new ArrayList<>(List.of(new RestartSearch(runs, true), restarts));
    Map<Emphasis, Policy> favourites = new EnumMap<>(Map.of(Emphasis.RESTARTS, restarts));
    if (objective != null) {
      Policy neighbourhoods = new NeighbourhoodSearch(runs, presolved, guidance, objective.view);
      Policy cores = new CoreSearch(runs, objective);
      Collections.addAll(policies, neighbourhoods, cores);
      favourites.putAll(Map.of(Emphasis.NEIGHBOURHOOD, neighbourhoods, Emphasis.CORES, cores));
    }
    boolean relaxes =
        role.emphasis != Emphasis.RESTARTS
            && role.emphasis != Emphasis.CORES
            && (objective == null
                ? reals != null || isMostlyLinear
                : LpPropagator.suits(log, objective));
    if (relaxes) {
      policies.add(isMostlyLinear || hasTerms() ? 0 : policies.size(), lp);
      favourites.put(Emphasis.LP, lp);
      // Without an objective, the LP is what finds solutions.
      favourites.putIfAbsent(Emphasis.NEIGHBOURHOOD, lp);
    }
    policies.forEach(scheduler::add);
    LearningOptions options = role.options;
    if (relaxes && (isMostlyLinear || hasTerms())) {
      double wait = options.headStart() + options.workPerBoolean() * presolved.booleans().length;
      for (Policy policy : policies.subList(1, policies.size())) {
        scheduler.postpone(policy, (policy instanceof CoreSearch ? 5 : 1) * wait);
      }
    } else if (relaxes && reals == null) {
      scheduler.postpone(lp, options.workPerRow() * presolved.relaxationSize());
    }
    Policy favourite = favourites.get(role.emphasis);
    if (favourite != null && !(relaxes && isMostlyLinear)) {
      scheduler.favour(favourite, options.favour());
    }
  }

  private boolean hasTerms() {
    return reals != null && reals.model().terms() != null;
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
      // With non-linear terms, each conflict may take a search of the reals.
      long end = hasTerms() ? runs.endOfTurn() : Long.MAX_VALUE;
      runs.run(Runs.NO_ASSUMPTIONS, source, new Restarts().after(WARM_START_CONFLICTS).until(end));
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
