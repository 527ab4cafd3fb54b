package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.SubproblemResult;
import dev.trestle.search.lcg.LearningOptions;
import dev.trestle.search.lcg.LearningSearch;
import dev.trestle.search.presolve.Presolver;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.problem.Restriction;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The context of one thread's heuristics. It solves their subproblems: it restricts the problem,
 * presolves what is left, and gives that to the same search as the whole problem gets.
 */
final class SubproblemSolver implements HeuristicContext {
  // What each step costs for each number of the problem that it reads, in units of work.
  private static final long RESTRICT_WORK = 1;
  private static final long LOAD_WORK = 25;
  private static final long CHECK_WORK = 4;

  /** What any subproblem costs that reaches the search. */
  private static final long START_WORK = 3000;

  /** A pivot costs at least this much. The LP counts its work only when a solve has ended. */
  private static final long PIVOT_WORK = 30;

  /** With every integer fixed, the LP may take this much for each number of the problem. */
  private static final long COMPLETION_WORK = 300;

  private final PresolvedModel presolved;
  private final Problem problem;
  private final SharedIncumbent incumbent;
  private final Limits limits;
  private final SplittableRandom random;
  private final long size;
  private long work;

  SubproblemSolver(PresolvedModel presolved, SharedIncumbent incumbent, Engine owner, long seed) {
    this.presolved = presolved;
    this.incumbent = incumbent;
    problem = presolved.problem();
    limits = owner.limits();
    random = new SplittableRandom(seed);
    size = problem.size();
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public SplittableRandom random() {
    return random;
  }

  @Override
  public void charge(long units) {
    work += units;
    limits.check();
  }

  @Override
  public long work() {
    return work;
  }

  @Override
  public @Nullable Candidate best() {
    return presolved.best();
  }

  @Override
  public double @Nullable [] hint() {
    Map<Unknown, Long> start = presolved.request().start();
    if (start.isEmpty()) {
      return null;
    }
    double[] values = new double[problem.variables().size()];
    Arrays.fill(values, Double.NaN);
    start.forEach((integer, value) -> values[integer.index()] = (double) value);
    return values;
  }

  @Override
  public double @Nullable [] relaxation() {
    return presolved.relaxation();
  }

  @Override
  public boolean offer(double[] values) {
    Restriction restriction = new Restriction(problem);
    for (int j = 0; j < values.length; j++) {
      if (problem.variables().isInteger(j)) {
        restriction.fix(j, Math.round(values[j]));
      }
    }
    return solve(restriction, COMPLETION_WORK * (size + START_WORK)).improved();
  }

  @Override
  public SubproblemResult solve(Restriction restriction, long budget) {
    Reduction restricted = problem.restrict(restriction, limits);
    charge(RESTRICT_WORK * size + LOAD_WORK * restricted.problem().size());
    Subproblem subproblem = new Subproblem(Presolver.after(restricted, limits));
    boolean isExhausted = subproblem.search(budget);
    return new SubproblemResult(subproblem.postBest(), isExhausted);
  }

  /** Its solutions stay with it, so that a run of them needs just one exact check at the end. */
  private final class Subproblem implements ProblemSearch.Caller {
    private final Reduction reduction;
    private final Problem part;
    private final Limits own = limits.child();
    private final Engine engine = new Engine(own);
    private final SharedIncumbent local;
    private @Nullable Candidate guide = presolved.best();
    private @Nullable FoundSolution found;

    Subproblem(Reduction reduction) {
      this.reduction = reduction;
      part = reduction.problem();
      local = new SharedIncumbent(incumbent.aim(), false, engine.statistics(), solution -> {});
      Score toBeat = incumbent.score();
      if (toBeat != null) {
        local.post(new FoundSolution(List.of(), true, toBeat));
      }
    }

    /** Returns whether it has come to the end. */
    boolean search(long budget) {
      if (part.isRefuted()) {
        return true;
      }
      LinearForm<Unknown> objective = part.objective();
      if (part.variables().size() + part.formulas().size() == 0 && part.nonlinearCost() == null) {
        accept(
            List.of(), true, objective == null ? Score.ANY : Score.exactly(objective.constant()));
        return true;
      }
      work += START_WORK;
      SearchRequest request = presolved.request().within(reduction);
      ProblemSearch search =
          ProblemSearch.load(part, request, null, local, engine, random.nextLong());
      if (search == null) {
        return false;
      }
      LongSupplier spent = () -> Math.max(search.work(), PIVOT_WORK * engine.statistics().pivots());
      long allowed = budget + LOAD_WORK * part.size();
      own.stopWhen(
          () -> {
            limits.check();
            return spent.getAsLong() > allowed || incumbent.isSettled();
          });
      try {
        search.run(
            Prefix.ROOT, this, new LearningSearch.Role(1, null, null, LearningOptions.SUBPROBLEM));
        return !local.summary().isOpen();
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
      }
      return true;
    }

    @Override
    public double @Nullable [] takeGuide() {
      Candidate best = guide;
      guide = null;
      if (best == null) {
        return null;
      }
      double[] values = new double[part.variables().size()];
      int[] images = reduction.images();
      for (int j = 0; j < images.length; j++) {
        if (images[j] >= 0) {
          values[images[j]] = best.values()[j];
        }
      }
      return values;
    }

    /** Returns whether it has given a new best solution. */
    boolean postBest() {
      FoundSolution solution = found;
      if (solution == null || !requireNonNull(solution.score()).beats(incumbent.score())) {
        return false;
      }
      work += CHECK_WORK * size;
      List<Witness.Value> values = reduction.postsolve().apply(solution.values());
      return presolved.post(values, true, solution.score(), incumbent, limits)
          == PresolvedModel.Outcome.IMPROVED;
    }
  }
}
