package dev.trestle.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.exact.Improver;
import dev.trestle.search.exact.NonlinearExplorer;
import dev.trestle.search.exact.Optimizer;
import dev.trestle.search.exact.SolutionListing;
import dev.trestle.search.lcg.Guidance;
import dev.trestle.search.task.Task;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The searches for an optimum over the present state of a mediator, which is where a goal of the
 * language asks for one. The {@link Router} picks among them. The sense of the objective is the
 * incumbent's.
 */
public final class GoalSearch {
  // With fewer assignments and fewer real variables, slacks included, the mediator's own search is
  // done before a flat model would have been built.
  private static final double LEAST_ASSIGNMENTS = 1e6;
  private static final int LEAST_REALS = 12;

  private final Mediator mediator;
  private final SharedIncumbent incumbent;

  public GoalSearch(Mediator mediator, SharedIncumbent incumbent) {
    this.mediator = mediator;
    this.incumbent = incumbent;
  }

  /** Posts ever better values of some unknowns, for a real objective over all solutions. */
  public Explorer optimum(TermNode objective, List<Unknown> wanted) {
    return Router.pick(new RealOptimum(objective, wanted), mediator.fd(), incumbent);
  }

  /**
   * Posts ever better values of some integers, of which the last is the objective.
   *
   * @param numbers the terms of the variables
   * @param isRefuted judges all the stores at a leaf
   */
  public Explorer labeling(
      List<TermNode> numbers,
      List<IntVariable> all,
      LabelingStrategy strategy,
      BooleanSupplier isRefuted) {
    return Router.pick(
        new LabeledOptimum(numbers, all, strategy, isRefuted), mediator.fd(), incumbent);
  }

  /** Why the present state must not be flattened, or null. */
  private @Nullable String obstacleOfState() {
    double assignments =
        mediator.fd().variables().snapshot().stream()
            .mapToDouble(x -> (double) x.size())
            .reduce(1, (a, b) -> a * b);
    if (assignments < LEAST_ASSIGNMENTS && mediator.reals().variables().size() < LEAST_REALS) {
      return "the goal is tiny";
    }
    if (mediator.reals().delaysNonlinear() && mediator.reals().hasNonlinear()) {
      return "non-linear constraints are delayed";
    }
    return mediator.projector().isOn() ? null : "projection is off";
  }

  private Task task(Sort sort, TermNode objective, List<? extends TermNode> wanted) {
    return Task.at(mediator, sort, objective, incumbent.maximizes(), wanted);
  }

  private final class RealOptimum implements Router.Subject {
    private final TermNode objective;
    private final List<Unknown> wanted;

    RealOptimum(TermNode objective, List<Unknown> wanted) {
      this.objective = objective;
      this.wanted = wanted;
    }

    @Override
    public @Nullable String obstacle() {
      return obstacleOfState();
    }

    @Override
    public PresolvedModel presolve() {
      return new PresolvedModel(task(Sort.REAL, objective, wanted), mediator.engine());
    }

    @Override
    public @Nullable NonlinearExplorer smooth() {
      TermNode cost = incumbent.maximizes() ? Exprs.negate(Sort.REAL, objective) : objective;
      return NonlinearExplorer.around(mediator, cost, wanted, incumbent);
    }

    @Override
    public Explorer flat(ProblemExplorer explorer, Supplier<Explorer> fallback) {
      return explorer.orElse(fallback);
    }

    @Override
    public Explorer inStores() {
      if (ExactTurns.settleFirst(() -> task(Sort.REAL, objective, wanted), mediator, incumbent)) {
        return Subtrees.none(mediator.fd());
      }
      return new Optimizer(
              mediator,
              incumbent,
              witness ->
                  wanted.stream().map(unknown -> mediator.valueIn(witness, unknown)).toList())
          .onStores(Sort.REAL, objective, () -> () -> null);
    }
  }

  private final class LabeledOptimum implements Router.Subject {
    private final List<TermNode> numbers;
    private final List<IntVariable> all;
    private final LabelingStrategy strategy;
    private final BooleanSupplier isRefuted;

    LabeledOptimum(
        List<TermNode> numbers,
        List<IntVariable> all,
        LabelingStrategy strategy,
        BooleanSupplier isRefuted) {
      this.numbers = numbers;
      this.all = all;
      this.strategy = strategy;
      this.isRefuted = isRefuted;
    }

    @Override
    public @Nullable String obstacle() {
      if (!strategy.equals(LabelingStrategy.AUTO)) {
        return "the order of the search is prescribed";
      }
      if (!mediator.herbrand().pending().isEmpty()) {
        return "disequalities on terms are pending";
      }
      return mediator.reals().variables().isEmpty()
          ? "only the labeled integers are to be fixed"
          : obstacleOfState();
    }

    @Override
    public PresolvedModel presolve() {
      return new PresolvedModel(
          task(Sort.INT, numbers.get(all.size() - 1), numbers), mediator.engine());
    }

    @Override
    public @Nullable NonlinearExplorer smooth() {
      return null;
    }

    /** Labeling may leave non-linear constraints pending, which a flat problem cannot. */
    @Override
    public @Nullable Explorer flat(ProblemExplorer explorer, Supplier<Explorer> fallback) {
      return explorer.isLinear() ? explorer : null;
    }

    @Override
    public Explorer inStores() {
      List<IntVariable> variables = all.subList(0, all.size() - 1);
      IntVariable objective = all.get(variables.size());
      Function<Score, Verdict> leaf =
          score ->
              SolutionListing.post(
                  isRefuted.getAsBoolean() ? null : FoundSolution.of(all, score), incumbent);
      Subtrees depthFirst =
          new Improver(mediator, objective, incumbent)
              .explorer(all, () -> strategy.on(mediator.fd(), variables), leaf);
      return strategy.equals(LabelingStrategy.AUTO)
              && LearningExplorer.suits(mediator, variables, objective, incumbent.maximizes())
          ? new LearningExplorer(
              mediator, incumbent, () -> Guidance.free(variables), objective, leaf, depthFirst)
          : depthFirst;
    }
  }
}
