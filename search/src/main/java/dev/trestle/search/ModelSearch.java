package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.Term;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.nonlinear.ProgramReader;
import dev.trestle.search.parallel.Explorer;
import dev.trestle.search.parallel.SharedIncumbent;
import dev.trestle.search.parallel.Subtrees;
import dev.trestle.search.presolve.LinearParts;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Picks the search for one solution of a model, or for the best. It is the one that learns wherever
 * that can hold the model: on a flat model if there are reals or many linear rows, and otherwise in
 * the mediator's own store. The sense of the objective is the incumbent's.
 */
public final class ModelSearch {
  private final Mediator mediator;
  private final SearchRequest request;
  private final @Nullable List<Term> formulas;
  private final BooleanSupplier load;
  private final List<Unknown> integers;
  private final SolutionListing depthFirst;

  /**
   * Takes a mediator that is still empty.
   *
   * @param formulas all that the model says, or null if it must be searched in the mediator
   * @param load posts the model to the mediator, and returns false on a conflict
   */
  public ModelSearch(
      Mediator mediator,
      SearchRequest request,
      @Nullable List<Term> formulas,
      BooleanSupplier load) {
    this.mediator = mediator;
    this.request = request;
    this.formulas = formulas;
    this.load = load;
    integers = request.integers();
    depthFirst = new SolutionListing(mediator, request);
  }

  /** Posts the first solution that is proved. */
  public Explorer first(SharedIncumbent incumbent) {
    Explorer flat = request.learns() ? flat(Sort.INT, null, incumbent) : null;
    if (flat != null) {
      return reported(flat);
    }
    return load.getAsBoolean()
            && !isSettledFirst(Sort.INT, null, incumbent)
            && Labeler.seekBounds(mediator, SearchRequest.variables(mediator, integers))
        ? learning(null, incumbent, depthFirst.first(incumbent))
        : Subtrees.none(mediator.fd());
  }

  /** Posts ever better solutions. */
  public Explorer best(Sort sort, Term objective, SharedIncumbent incumbent) {
    MixedExplorer flat = flat(sort, objective, incumbent);
    NonlinearExplorer smooth =
        sort == Sort.REAL && (flat == null || flat.mayYield())
            ? smooth(objective, incumbent)
            : null;
    if (smooth == null || (flat != null && !flat.yieldsTo(smooth))) {
      return flat == null ? inStores(sort, objective, incumbent) : reported(flat);
    }
    return smooth.orElse(
        () ->
            load.getAsBoolean()
                ? optimizer(incumbent)
                    .onStores(sort, objective, () -> request.prescription(mediator))
                : Subtrees.none(mediator.fd()));
  }

  /** Read from the formulas, since the exact simplex would be slow to load what it is not asked. */
  private @Nullable NonlinearExplorer smooth(Term objective, SharedIncumbent incumbent) {
    List<Unknown> unknowns = request.unknowns();
    return formulas == null || mediator.engine().statistics().observer() != null
        ? null
        : NonlinearExplorer.of(
            new ProgramReader.Source(
                unknowns,
                formulas,
                requireNonNull(task(formulas, Sort.REAL, objective, incumbent).objective())),
            mediator.engine(),
            incumbent,
            values -> unknowns.stream().map(values).toList());
  }

  private Optimizer optimizer(SharedIncumbent incumbent) {
    return new Optimizer(mediator, incumbent, depthFirst::read);
  }

  private Explorer inStores(Sort sort, Term objective, SharedIncumbent incumbent) {
    if (!load.getAsBoolean() || isSettledFirst(sort, objective, incumbent)) {
      return Subtrees.none(mediator.fd());
    }
    if (sort == Sort.INT && mediator.reals().variables().isEmpty()) {
      IntVariable goal = mediator.integerFor(objective);
      if (goal == null) {
        return Subtrees.none(mediator.fd());
      }
      Endpoint least = incumbent.maximizes() ? goal.span().high().negate() : goal.span().low();
      if (least.isFinite() && needsNoSimplex(goal)) {
        incumbent.raiseBound(least.toRational());
        return learning(goal, incumbent, improving(goal, incumbent));
      }
    }
    return optimizer(incumbent).explorer(sort, objective, () -> request.prescription(mediator));
  }

  private @Nullable MixedExplorer flat(
      Sort sort, @Nullable Term objective, SharedIncumbent incumbent) {
    List<Term> all = formulas;
    if (all == null) {
      return null;
    }
    boolean hasReals =
        sort == Sort.REAL
            || integers.size() < request.unknowns().size()
            || all.stream()
                .anyMatch(formula -> formula instanceof Node node && node.mentionsReals());
    return hasReals
            || (objective != null && request.prescribed().isEmpty() && LinearParts.dominate(all))
        ? MixedExplorer.of(task(all, sort, objective, incumbent), mediator.fd(), incumbent)
        : null;
  }

  private Task task(
      List<Term> all, Sort sort, @Nullable Term objective, SharedIncumbent incumbent) {
    return new Task(request, all, sort, objective, incumbent.maximizes(), request.unknowns());
  }

  /** For a model that has been loaded. A search that the user prescribes is not forestalled. */
  private boolean isSettledFirst(Sort sort, @Nullable Term objective, SharedIncumbent incumbent) {
    List<Term> all = formulas;
    return all != null
        && request.prescribed().isEmpty()
        && ExactTurns.settleFirst(() -> task(all, sort, objective, incumbent), mediator, incumbent);
  }

  /**
   * For a model that another search has given up. Returns whether the exact searches settle it.
   *
   * @param toTheEnd whether no other search is left, so that the one that always ends may go on
   */
  public boolean decide(
      Sort sort, @Nullable Term objective, SharedIncumbent incumbent, boolean toTheEnd) {
    if (formulas == null) {
      return false;
    }
    Task task = task(formulas, sort, objective, incumbent);
    return new ExactTurns(task, mediator.engine(), incumbent).finish(toTheEnd);
  }

  /** A report shows what crosses each bridge, which only the model's own mediator can tell it. */
  private Explorer reported(Explorer flat) {
    return mediator.engine().statistics().observer() == null || load.getAsBoolean()
        ? flat
        : Subtrees.none(mediator.fd());
  }

  private Subtrees improving(IntVariable goal, SharedIncumbent incumbent) {
    return new Improver(mediator, goal, incumbent)
        .explorer(
            SearchRequest.variables(mediator, integers),
            () ->
                request.brancher(
                    mediator,
                    SearchRequest.open(mediator, integers).stream()
                        .filter(variable -> variable != goal)
                        .toList()),
            score -> SolutionListing.post(depthFirst.examineLeaf(score), incumbent));
  }

  private Explorer learning(@Nullable IntVariable goal, SharedIncumbent incumbent, Subtrees plain) {
    return request.learns()
            && LearningExplorer.suits(
                mediator, SearchRequest.open(mediator, integers), goal, incumbent.maximizes())
        ? new LearningExplorer(
            mediator,
            incumbent,
            () -> request.guidance(mediator),
            goal,
            score -> SolutionListing.post(depthFirst.examineLeaf(score), incumbent),
            plain)
        : plain;
  }

  /** Without the simplex, only the user's own search can be trusted with unbounded variables. */
  private boolean needsNoSimplex(IntVariable goal) {
    return !request.phases().isEmpty()
        || SearchRequest.variables(mediator, integers).stream()
            .allMatch(variable -> variable == goal || Labeler.isBounded(variable));
  }
}
