package dev.trestle.search.diving;

import dev.trestle.kernel.Engine;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.heuristic.RootLp;
import dev.trestle.search.local.BoundPropagation;
import dev.trestle.search.problem.Problem;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The best point of one thread's dives, with its basis. It is known only in floating point. An
 * exact solution can cost as much as many dives, so a run of improvements gets one now and then.
 */
public final class FloatIncumbent {
  /** A smaller problem is soon loaded, and the dives of branch and cut do better on it. */
  private static final long LEAST_SIZE = 15_000;

  /** With a smaller part of reals, it is propagation and not the LP that finds solutions. */
  private static final double LEAST_REALS = 0.2;

  /** Between two exact solutions it does so many times the work of the first. */
  private static final int WORK_PER_EXACT = 2;

  /** A smaller relative difference between objectives may be rounding. */
  private static final double NOISE = 1e-7;

  /** Where the results go. */
  public interface Host {
    /** Checks and posts an exact solution of the problem. Returns whether it is a new best one. */
    boolean post(FoundSolution found);

    /** Takes the optimum of the relaxation, for the other heuristics. */
    void relaxed(double[] point, RootLp root);

    /** What any thread has said of that optimum, or null. */
    @Nullable RootLp root();

    /** Takes note that no solution has a lower objective. */
    void raiseBound(double least);

    /** Counts work that the simplex has already put on the clock of the limits. */
    void count(long units);
  }

  final HeuristicContext context;
  final Host host;

  private final Engine engine;
  private @Nullable ProblemLp lp;
  private @Nullable BoundPropagation bounds;
  private @Nullable Candidate own;
  private int[] basis = {};
  private boolean isPosted = true;
  private long nextPost;

  private FloatIncumbent(HeuristicContext context, Host host, Engine engine) {
    this.context = context;
    this.host = host;
    this.engine = engine;
  }

  /** Returns null unless the problem is large, linear, and has both integers and many reals. */
  public static @Nullable FloatIncumbent forProblem(
      HeuristicContext context, Host host, Engine engine) {
    Problem problem = context.problem();
    int size = problem.variables().size();
    long integers = IntStream.range(0, size).filter(problem.variables()::isInteger).count();
    boolean suits =
        problem.size() >= LEAST_SIZE
            && integers > 0
            && (double) integers <= (1 - LEAST_REALS) * size
            && LinearRelaxation.suits(problem);
    return suits ? new FloatIncumbent(context, host, engine) : null;
  }

  ProblemLp lp() {
    if (lp == null) {
      lp = new ProblemLp(context, host, engine);
      RootLp root = host.root();
      if (root != null) {
        lp.restore(root.basis());
      }
    }
    return lp;
  }

  /** The bounds of the integers, as the problem gives them. */
  BoundPropagation freshBounds() {
    bounds = bounds != null ? bounds : new BoundPropagation(context.problem(), context::charge);
    bounds.reset();
    return bounds;
  }

  /** The better of its own point and the best solution of all threads. */
  @Nullable Candidate best() {
    return isOvertaken() ? context.best() : own;
  }

  /** Whether another worker has a better solution, for which there is no basis here. */
  boolean isOvertaken() {
    Candidate shared = context.best();
    return shared != null && (own == null || shared.objective() < below(own.objective()));
  }

  /** The greatest objective that is clearly less than another. */
  private static double below(double objective) {
    return objective - NOISE * (1 + Math.abs(objective));
  }

  /** Takes the present point of the LP, whose integers are whole. */
  void accept() {
    double[] values = lp().point.clone();
    Arrays.stream(lp().integers).forEach(j -> values[j] = Math.rint(values[j]));
    own = new Candidate(values, new WholeValues(values), lp().objective());
    basis = lp().basis();
    isPosted = false;
  }

  /** Gives the LP the basis of the point. */
  void restoreBasis() {
    lp().restore(basis);
  }

  /** Makes the point exact and posts it, if that is due. Returns whether it is a new best one. */
  boolean postIfDue() {
    Candidate point = own;
    Candidate shared = context.best();
    boolean isDue =
        point == null
            || shared == null
            || context.work() >= nextPost
            || shared.isFarAbove(point.objective());
    return isDue && post();
  }

  /** The same, whether it is due or not. */
  boolean post() {
    Candidate point = own;
    Candidate shared = context.best();
    if (isPosted
        || point == null
        || (shared != null && point.objective() >= below(shared.objective()))) {
      return false;
    }
    isPosted = true;
    long start = context.work();
    restoreBasis();
    FoundSolution found = lp().exactSolution(point.values());
    boolean improved = found != null && host.post(found);
    // The point may hold only within the tolerances, and then it must not stay as a cutoff.
    own = found == null ? null : own;
    nextPost = context.work() + WORK_PER_EXACT * (context.work() - start);
    return improved;
  }

  /** The nearest whole numbers. Neighbourhoods fix only the integers, for which those are exact. */
  private static final class WholeValues extends AbstractList<Witness.Value> {
    private final double[] values;

    WholeValues(double[] values) {
      this.values = values;
    }

    @Override
    public Witness.Value get(int j) {
      return Witness.Value.exactly(Rational.of(Math.round(values[j])));
    }

    @Override
    public int size() {
      return values.length;
    }
  }
}
