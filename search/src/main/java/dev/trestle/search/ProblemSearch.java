package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Engine;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.lcg.Guidance;
import dev.trestle.search.lcg.LearningSearch;
import dev.trestle.search.lp.LeafProgram;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.minlp.MinlpTerms;
import dev.trestle.search.presolve.MixedModel;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.task.SearchRequest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Loads a {@link Problem} into solvers of its own, and gives it to a {@link LearningSearch}. The
 * whole problem and the subproblems of heuristics are both solved this way.
 */
final class ProblemSearch {
  /** Whoever has asked for the search. */
  interface Caller {
    /**
     * Takes a solution of the problem. Returns false if it has been withheld.
     *
     * @param score null if the objective has no bound
     */
    boolean accept(List<Witness.Value> values, boolean isProved, @Nullable Score score);

    /** The values of a good solution that this search has not seen yet, or null. */
    double @Nullable [] takeGuide();

    /** Is shown the integers at an optimum of the LP, with NaN for those that it lacks. */
    default void relaxed(double[] point) {}

    /** Lets a search by other means take its turn, now that this one has done so much work. */
    default void shareTime(long work) {}

    /** Whether the LP has cuts for all that is not linear, and so deserves most of the work. */
    default boolean favoursLp() {
      return false;
    }

    /** Whether the search should end, although it has not finished. */
    default boolean hasEnough() {
      return false;
    }
  }

  private final Problem problem;
  private final SearchRequest request;
  private final SharedIncumbent incumbent;
  private final MixedModel model;
  private @Nullable LearningSearch running;

  private ProblemSearch(
      Problem problem, SearchRequest request, SharedIncumbent incumbent, MixedModel model) {
    this.problem = problem;
    this.request = request;
    this.incumbent = incumbent;
    this.model = model;
  }

  /**
   * Returns null if the search cannot hold the problem.
   *
   * @param costLimit what the objective must not exceed, or null
   * @param engine a new one
   */
  static @Nullable ProblemSearch load(
      Problem problem,
      SearchRequest request,
      @Nullable Rational costLimit,
      SharedIncumbent incumbent,
      Engine engine,
      long seed) {
    MixedModel model =
        MixedModel.of(problem, costLimit, stores -> request.guidance(stores).prescribed(), engine);
    if (model == null) {
      return null;
    }
    model.integers().fd().setSeed(seed);
    return new ProblemSearch(problem, request, incumbent, model);
  }

  MixedModel model() {
    return model;
  }

  /** The work that the search has done so far. */
  long work() {
    LearningSearch search = running;
    return search == null ? 0 : search.work();
  }

  /** Searches the problem to its end, unless the caller has enough before that. */
  void run(Caller caller, LearningSearch.Role role) {
    if (model.isRefuted()) {
      return;
    }
    Engine engine = model.integers().engine();
    engine.tentatively(
        () -> {
          Leaves leaves = new Leaves(caller);
          if (engine.propagate()) {
            search(leaves, role);
          }
          return true;
        });
  }

  private void search(Leaves leaves, LearningSearch.Role role) {
    FdStore store = model.integers().fd();
    Guidance guidance = request.guidance(model.integers());
    boolean isMostlyLinear =
        (leaves.reals != null || problem.objective() != null)
            && (problem.isMostlyLinear() || leaves.caller.favoursLp());
    long[] found = null;
    if (leaves.reals == null && !isMostlyLinear && role.triesDepthFirst(guidance)) {
      PuzzleSearch puzzle = new PuzzleSearch(store, guidance.variables(), model.goal());
      BooleanSupplier isFinal =
          () -> {
            LearningSearch.Companion heuristics = model.goal() == null ? null : role.companion();
            if (heuristics != null) {
              heuristics.catchUp(puzzle.spent(), leaves::isFinal);
            }
            return leaves.isFinal();
          };
      if (puzzle.run(leaves::cut, () -> leaves.offer(null), isFinal)) {
        return;
      }
      found = puzzle.solution;
    }
    LearningSearch search =
        new LearningSearch(store, guidance, model.goal(), false, leaves, leaves.reals, role);
    running = search;
    search.startFrom(found);
    search.run(isMostlyLinear, this::nameOf);
  }

  private String nameOf(IntVariable x) {
    List<String> names = request.names();
    return request.integers().stream()
        .filter(unknown -> unknown.index() < names.size() && model.integers().integer(unknown) == x)
        .map(unknown -> names.get(unknown.index()))
        .findFirst()
        .orElse("an integer");
  }

  private final class Leaves extends ScaledIncumbent {
    final @Nullable RealConstraints reals;
    private final Caller caller;
    private final boolean isLinear = model.terms() == null;

    Leaves(Caller caller) {
      super(incumbent, model.step(), model.offset(), model.realObjective() != null);
      this.caller = caller;
      reals =
          isLinear
                  && model.reals().isEmpty()
                  && model.rows().isEmpty()
                  && model.realObjective() == null
              ? null
              : new RealConstraints(model, this, MinlpTerms::new);
    }

    boolean cut() {
      return cut(model.goal(), false);
    }

    @Override
    public boolean isFinal() {
      return super.isFinal() || caller.hasEnough();
    }

    @Override
    public void shareTime(long work) {
      caller.shareTime(work);
    }

    @Override
    public boolean acceptsAll() {
      return true;
    }

    @Override
    public Map<IntVariable, Long> takeGuide() {
      double[] values = caller.takeGuide();
      Map<IntVariable, Long> guide = new LinkedHashMap<>();
      for (Unknown integer : values == null ? List.<Unknown>of() : request.integers()) {
        guide.put(
            model.integers().integer(integer), (long) requireNonNull(values)[integer.index()]);
      }
      return guide;
    }

    @Override
    public void relaxed(ToDoubleFunction<IntVariable> valueOf) {
      double[] point = new double[problem.variables().size()];
      Arrays.fill(point, Double.NaN);
      for (Unknown integer : request.integers()) {
        point[integer.index()] = valueOf.applyAsDouble(model.integers().integer(integer));
      }
      caller.relaxed(point);
    }

    @Override
    public boolean offer(LeafProgram.@Nullable Solved solved) {
      Score score = score(solved);
      boolean isProved = reals == null || !reals.restsOnGuess();
      if (score != null && !score.beats(incumbent.score())) {
        // A non-linear leaf may hold more than the part that was searched, so it is not rejected.
        return score.attained() || !isLinear;
      }
      if (!caller.accept(
          model.solution(real -> requireNonNull(reals).value(real)), isProved, score)) {
        leaveOpen("a solution did not pass the check against the constraints");
        return false;
      }
      if (score == null) {
        incumbent.add(Summary.UNBOUNDED);
      }
      return true;
    }

    /** Null if the objective has no bound at the leaf. */
    private @Nullable Score score(LeafProgram.@Nullable Solved solved) {
      IntVariable goal = model.goal();
      if (solved == null || model.realObjective() == null) {
        return goal == null
            ? Score.ANY
            : Score.exactly(goal.value().multiply(model.step()).add(model.offset()));
      }
      Witness.Value least = solved.least();
      return least == null ? null : new Score(least, solved.attained());
    }
  }
}
