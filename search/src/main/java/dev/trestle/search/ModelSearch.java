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
            && !isSettledByLattice(Sort.INT, null, incumbent)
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
                requireNonNull(MixedExplorer.cost(Sort.REAL, objective, incumbent))),
            mediator.engine(),
            incumbent,
            values -> unknowns.stream().map(values).toList());
  }

  private Optimizer optimizer(SharedIncumbent incumbent) {
    return new Optimizer(mediator, incumbent, depthFirst::read);
  }

  private Explorer inStores(Sort sort, Term objective, SharedIncumbent incumbent) {
    if (!load.getAsBoolean() || isSettledByLattice(sort, objective, incumbent)) {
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
    boolean isMostlyLinear = LinearParts.dominate(all);
    boolean hasReals =
        sort == Sort.REAL
            || integers.size() < request.unknowns().size()
            || all.stream()
                .anyMatch(formula -> formula instanceof Node node && node.mentionsReals());
    return hasReals || (isMostlyLinear && objective != null && request.prescribed().isEmpty())
        ? MixedExplorer.of(
            task(all, MixedExplorer.cost(sort, objective, incumbent), isMostlyLinear),
            mediator.fd(),
            incumbent)
        : null;
  }

  private MixedExplorer.Task task(List<Term> all, @Nullable Term cost, boolean isMostlyLinear) {
    return new MixedExplorer.Task(request, all, cost, request.unknowns(), isMostlyLinear);
  }

  /** Before a search in the loaded stores, which may not end if some integer is vast. */
  private boolean isSettledByLattice(
      Sort sort, @Nullable Term objective, SharedIncumbent incumbent) {
    return request.prescribed().isEmpty()
        && OpenIntegers.anyHuge(mediator.fd())
        && searchLattice(sort, objective, incumbent, LatticeSearch.LONG_TURN);
  }

  /**
   * For a model that the other searches have given up. Returns false if it is no small model of
   * linear arithmetic, or if it is not settled soon and the search is not to go on to the end.
   */
  public boolean decide(
      Sort sort, @Nullable Term objective, SharedIncumbent incumbent, boolean toTheEnd) {
    return searchLattice(
        sort, objective, incumbent, toTheEnd ? Long.MAX_VALUE : LatticeSearch.LONG_TURN);
  }

  private boolean searchLattice(
      Sort sort, @Nullable Term objective, SharedIncumbent incumbent, long work) {
    LatticeSearch search =
        formulas == null
            ? null
            : LatticeSearch.of(
                task(formulas, MixedExplorer.cost(sort, objective, incumbent), false),
                mediator.engine(),
                incumbent);
    return search != null && search.run(work);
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
