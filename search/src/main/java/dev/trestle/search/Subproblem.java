package dev.trestle.search;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.lp.LpMethod;
import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.lcg.LearningOptions;
import dev.trestle.search.lcg.LearningSearch;
import dev.trestle.search.presolve.Presolver;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.task.SearchRequest;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A restriction of the presolved problem, presolved again and given to the same search as the whole
 * problem gets. Its solutions stay with it, so a run of them needs just one exact check at the end.
 */
final class Subproblem implements ProblemSearch.Caller {
  // What each step costs for each number of the problem that it reads, in units of work.
  private static final long RESTRICT_WORK = 1;
  private static final long LOAD_WORK = 20;

  /**
   * Fixing integers leaves all the reals. Beyond a small size, their LP gets this for each number.
   */
  private static final long LP_WORK = 150;

  private static final long SMALL_LP = 10_000;

  /** The search loads a smaller LP in no time, and copes with more of what may go wrong. */
  private static final long TINY_LP = 1000;

  /** What any subproblem costs that reaches the search. */
  private static final long START_WORK = 3000;

  /** A pivot costs at least this much. The LP counts its work only when a solve has ended. */
  private static final long PIVOT_WORK = 30;

  private final PresolvedModel presolved;
  private final SharedIncumbent whole;
  private final Limits limits;
  private final Reduction reduction;
  private final Problem part;
  private final Engine engine;
  private final SharedIncumbent local;
  private double @Nullable [] guide;
  private @Nullable FoundSolution found;
  private Consumer<Score> onImprovement = score -> {};
  private long work;

  /** It looks for solutions that beat a score, or for any if that is null. */
  Subproblem(
      PresolvedModel presolved,
      Restriction restriction,
      @Nullable Score toBeat,
      SharedIncumbent whole,
      Limits limits) {
    this.presolved = presolved;
    this.whole = whole;
    this.limits = limits;
    Reduction restricted = presolved.problem().restrict(restriction, limits);
    work = RESTRICT_WORK * presolved.problem().size() + LOAD_WORK * restricted.problem().size();
    limits.clock().charge(work);
    reduction = Presolver.after(restricted, limits);
    part = reduction.problem();
    Candidate best = whole.pool().best();
    guide = best == null ? null : best.values();
    engine = new Engine(limits.child());
    local = new SharedIncumbent(whole.aim(), false, engine.statistics(), solution -> {});
    if (toBeat != null) {
      local.requireBetterThan(toBeat);
    }
  }

  /** Lets other values than the best solution's guide the search. */
  void startFrom(List<Witness.Value> values) {
    guide = values.stream().mapToDouble(value -> value.middle().doubleValue()).toArray();
  }

  /** Tells a listener the score of each solution that becomes the one {@linkplain #found found}. */
  void listen(Consumer<Score> listener) {
    onImprovement = listener;
  }

  /** The work that it has taken so far. */
  long work() {
    return work;
  }

  /** The best solution that it has found, over the variables of the whole problem. */
  @Nullable FoundSolution found() {
    return found == null
        ? null
        : new FoundSolution(reduction.postsolve().apply(found.values()), true, found.score());
  }

  /** Looks for a better solution where every integer has been fixed. It proves nothing. */
  void complete(long budget, long seed) {
    if (part.size() < TINY_LP || !LinearProgramSolver.suits(part)) {
      search(budget, seed);
      return;
    }
    LinearProgramSolver solver = new LinearProgramSolver(part, local, engine, LpMethod.ONCE);
    run(() -> solver.improve(this), solver::work, budget + LP_WORK * part.size());
  }

  /** Returns whether it has proved that nothing beats the given score and its own best solution. */
  @SuppressWarnings("ReferenceEquality")
  boolean search(long budget, long seed) {
    if (part.isRefuted()) {
      return true;
    }
    LinearForm<Unknown> objective = part.objective();
    if (part.variables().size() + part.formulas().size() == 0 && part.nonlinearCost() == null) {
      accept(List.of(), true, objective == null ? Score.ANY : Score.exactly(objective.constant()));
      return true;
    }
    work += START_WORK;
    limits.clock().charge(START_WORK);
    SearchRequest request = presolved.request().within(reduction);
    ProblemSearch search = ProblemSearch.load(part, request, null, local, engine, seed);
    if (search == null) {
      return false;
    }
    LongSupplier spent = () -> Math.max(search.work(), PIVOT_WORK * engine.statistics().pivots());
    long allowed =
        budget
            + LOAD_WORK * part.size()
            + (search.model().reals().isEmpty()
                ? 0
                : LP_WORK * Math.max(0, part.size() - SMALL_LP));
    return run(
            () -> search.run(this, LearningSearch.Role.alone(LearningOptions.SUBPROBLEM)),
            spent,
            allowed)
        && local.summary().equals(Summary.NOTHING)
        && (found == null || found == local.best());
  }

  /** Returns whether a solver has ended within the work that it is allowed. */
  private boolean run(Runnable solver, LongSupplier spent, long allowed) {
    engine
        .limits()
        .stopWhen(
            () -> {
              limits.poll();
              return spent.getAsLong() > allowed || whole.isSettled();
            });
    try {
      solver.run();
      return true;
    } catch (LimitReached limit) {
      limits.check();
      return false;
    } finally {
      work += spent.getAsLong();
    }
  }

  @Override
  public boolean accept(List<Witness.Value> values, boolean isProved, @Nullable Score score) {
    // That the objective has no bound is left to the search of the whole problem to show.
    FoundSolution solution = new FoundSolution(values, isProved, score);
    if (score != null && local.post(solution) && isProved) {
      found = solution;
      onImprovement.accept(score);
    }
    return true;
  }

  @Override
  public double @Nullable [] takeGuide() {
    double[] best = guide;
    guide = null;
    if (best == null) {
      return null;
    }
    double[] values = new double[part.variables().size()];
    int[] images = reduction.images();
    for (int j = 0; j < images.length; j++) {
      if (images[j] >= 0) {
        values[images[j]] = best[j];
      }
    }
    return values;
  }
}
