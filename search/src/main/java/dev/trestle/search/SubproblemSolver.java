package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.search.Witness;
import dev.trestle.search.diving.FloatIncumbent;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.RootLp;
import dev.trestle.search.heuristic.SubproblemResult;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.quadratic.BinaryQuadratic;
import dev.trestle.search.quadratic.QuadraticBranchAndBound;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The context of one thread's heuristics, which solves their {@link Subproblem}s. */
final class SubproblemSolver implements HeuristicContext, FloatIncumbent.Host {
  /** What the exact check of a solution costs for each number of the problem. */
  private static final long CHECK_WORK = 4;

  /** With every integer fixed, the LP may take this much for each number of the problem. */
  private static final long COMPLETION_WORK = 300;

  /** A problem counts as at least this large. */
  private static final long SMALL = 3000;

  /** From this size on, a subproblem can take seconds. */
  private static final long LARGE = 50_000;

  private final PresolvedModel presolved;
  private final Problem problem;
  private final SharedIncumbent incumbent;
  private final Limits limits;
  private final SplittableRandom random;
  private final long size;
  private long work;
  private double gain;

  /** How many new best solutions it has posted. */
  private long posts;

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
    limits.clock().charge(units);
    limits.poll();
  }

  @Override
  public void count(long units) {
    work += units;
  }

  @Override
  public long work() {
    return work;
  }

  @Override
  public @Nullable Candidate best() {
    return incumbent.pool().best();
  }

  @Override
  public List<Candidate> solutions() {
    return incumbent.pool().solutions();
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
    return incumbent.pool().relaxation();
  }

  @Override
  public boolean offer(double[] values) {
    Restriction restriction = new Restriction(problem);
    for (int j = 0; j < values.length; j++) {
      if (problem.variables().isInteger(j)) {
        restriction.fix(j, Math.round(values[j]));
      }
    }
    Subproblem part = subproblem(restriction, incumbent.score());
    part.complete(COMPLETION_WORK * (size + SMALL), random.nextLong());
    work += part.work();
    FoundSolution found = part.found();
    return found != null && post(found);
  }

  @Override
  public SubproblemResult solve(Restriction restriction, long budget) {
    Subproblem part = subproblem(restriction, incumbent.score());
    long before = posts;
    part.listen(
        score -> {
          if (isUrgent(score)) {
            post(requireNonNull(part.found()));
          }
        });
    boolean isExhausted = search(part, budget);
    FoundSolution found = part.found();
    return new SubproblemResult((found != null && post(found)) || posts > before, isExhausted);
  }

  /**
   * A large subproblem may run past the time limit, so a far better solution does not wait for it.
   */
  private boolean isUrgent(Score score) {
    Candidate best = best();
    return size >= LARGE && (best == null || best.isFarAbove(score.value().high().doubleValue()));
  }

  @Override
  public double @Nullable [] explore(Restriction restriction, long budget) {
    Subproblem part = subproblem(restriction, null);
    search(part, budget);
    FoundSolution found = part.found();
    return found == null
        ? null
        : found.values().stream().mapToDouble(value -> value.middle().doubleValue()).toArray();
  }

  Subproblem subproblem(Restriction restriction, @Nullable Score toBeat) {
    return new Subproblem(presolved, restriction, toBeat, incumbent, limits);
  }

  /** Searches a subproblem and counts its work. Returns whether it has come to the end. */
  boolean search(Subproblem part, long budget) {
    boolean isExhausted = part.search(budget, random.nextLong());
    work += part.work();
    return isExhausted;
  }

  @Override
  public void relaxed(double[] point, RootLp root) {
    incumbent.pool().setRoot(root);
    incumbent.pool().setRelaxation(point);
  }

  @Override
  public @Nullable RootLp root() {
    return incumbent.pool().root();
  }

  @Override
  public void raiseBound(double least) {
    if (Double.isFinite(least)) {
      incumbent.raiseBound(Rounding.exactly(least));
    }
  }

  @Override
  public boolean post(FoundSolution found) {
    if (!requireNonNull(found.score()).beats(incumbent.score())) {
      return false;
    }
    charge(CHECK_WORK * size);
    return post(found.values(), true, found.score()) == PresolvedModel.Outcome.IMPROVED;
  }

  /** Posts a solution that was found on this thread, and counts what it gains. */
  PresolvedModel.Outcome post(List<Witness.Value> values, boolean isProved, @Nullable Score score) {
    Candidate before = best();
    PresolvedModel.Outcome outcome = presolved.post(values, isProved, score, incumbent, limits);
    posts += outcome == PresolvedModel.Outcome.IMPROVED ? 1 : 0;
    if (outcome == PresolvedModel.Outcome.IMPROVED && before != null && score != null) {
      gain += Math.max(0, before.objective() - score.value().high().doubleValue());
    }
    return outcome;
  }

  @Override
  public double gain() {
    return gain;
  }

  /** The workers that prove as well as find, and so need more than a heuristic's context. */
  List<Worker> decompositions() {
    return ComponentSearch.forProblem(this, incumbent);
  }

  @Nullable BinaryQuadratic quadratic() {
    return presolved.quadratic();
  }

  /** The worker that proves the optimum of a small binary quadratic programme, if this is one. */
  List<Worker> quadraticTree() {
    return QuadraticBranchAndBound.forProgram(quadratic(), this, incumbent);
  }

  /** Null unless the problem suits it. */
  @Nullable FloatIncumbent floatIncumbent() {
    return FloatIncumbent.forProblem(this, this, new Engine(limits.child()));
  }
}
