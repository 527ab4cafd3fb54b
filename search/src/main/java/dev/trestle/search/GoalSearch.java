package dev.trestle.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.Strategy;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.lcg.Guidance;
import dev.trestle.search.parallel.Explorer;
import dev.trestle.search.parallel.FoundSolution;
import dev.trestle.search.parallel.Score;
import dev.trestle.search.parallel.SharedIncumbent;
import dev.trestle.search.parallel.Subtrees;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Picks the search for an optimum over the present state of a mediator, which is where a goal of
 * the language asks for one. The sense of the objective is the incumbent's.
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
  public Explorer optimum(Term objective, List<Unknown> wanted) {
    MixedExplorer flat = flat(Sort.REAL, objective, wanted);
    NonlinearExplorer smooth =
        flat != null && !flat.mayYield()
            ? null
            : NonlinearExplorer.around(
                mediator,
                incumbent.maximizes() ? Exprs.negate(Sort.REAL, objective) : objective,
                wanted,
                incumbent);
    Supplier<Explorer> onStores =
        () ->
            ExactTurns.settleFirst(() -> task(Sort.REAL, objective, wanted), mediator, incumbent)
                ? Subtrees.none(mediator.fd())
                : new Optimizer(
                        mediator,
                        incumbent,
                        witness ->
                            wanted.stream()
                                .map(unknown -> mediator.valueIn(witness, unknown))
                                .toList())
                    .onStores(Sort.REAL, objective, () -> () -> null);
    if (smooth == null || (flat != null && !flat.yieldsTo(smooth))) {
      return flat == null ? onStores.get() : flat.orElse(onStores);
    }
    return smooth.orElse(onStores);
  }

  /**
   * Posts ever better values of some integers, of which the last is the objective.
   *
   * @param numbers the terms of the variables
   * @param isRefuted judges all the stores at a leaf
   */
  public Explorer labeling(
      List<Term> numbers, List<IntVariable> all, Strategy strategy, BooleanSupplier isRefuted) {
    List<IntVariable> variables = all.subList(0, all.size() - 1);
    IntVariable objective = all.get(variables.size());
    boolean isFree = strategy.equals(Strategy.AUTO);
    MixedExplorer flat =
        isFree && !mediator.reals().variables().isEmpty() && mediator.herbrand().pending().isEmpty()
            ? flat(Sort.INT, numbers.get(variables.size()), numbers)
            : null;
    // Labeling may leave non-linear constraints pending, which a flat model cannot.
    if (flat != null && flat.isLinear()) {
      return flat;
    }
    Function<Score, Verdict> leaf =
        score ->
            SolutionListing.post(
                isRefuted.getAsBoolean() ? null : FoundSolution.of(all, score), incumbent);
    Subtrees depthFirst =
        new Improver(mediator, objective, incumbent)
            .explorer(all, () -> strategy.on(mediator.fd(), variables), leaf);
    return isFree && LearningExplorer.suits(mediator, variables, objective, incumbent.maximizes())
        ? new LearningExplorer(
            mediator, incumbent, () -> Guidance.free(variables), objective, leaf, depthFirst)
        : depthFirst;
  }

  private @Nullable MixedExplorer flat(Sort sort, Term objective, List<? extends Term> wanted) {
    double assignments =
        mediator.fd().variables().snapshot().stream()
            .mapToDouble(x -> (double) x.size())
            .reduce(1, (a, b) -> a * b);
    if ((assignments < LEAST_ASSIGNMENTS && mediator.reals().variables().size() < LEAST_REALS)
        || !mediator.projector().isOn()
        || (mediator.reals().delaysNonlinear() && mediator.reals().hasNonlinear())) {
      return null;
    }
    return MixedExplorer.of(task(sort, objective, wanted), mediator.fd(), incumbent);
  }

  private Task task(Sort sort, Term objective, List<? extends Term> wanted) {
    return Task.at(mediator, sort, objective, incumbent.maximizes(), wanted);
  }
}
