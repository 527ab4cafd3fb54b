package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.TermNode;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.exact.Improver;
import dev.trestle.search.exact.Labeler;
import dev.trestle.search.exact.NonlinearExplorer;
import dev.trestle.search.exact.Optimizer;
import dev.trestle.search.exact.SolutionListing;
import dev.trestle.search.nonlinear.ProgramReader;
import dev.trestle.search.task.SearchRequest;
import dev.trestle.search.task.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The searches of a model for one solution or for the best, among which the {@link Router} picks.
 * The sense of the objective is the incumbent's.
 */
public final class ModelSearch {
  /**
   * What a model says, as formulas.
   *
   * @param presolved is filled by the first thread of a run, for the others
   */
  public record Formulation(
      List<TermNode> formulas, AtomicReference<@Nullable PresolvedModel> presolved) {}

  private final Mediator mediator;
  private final SearchRequest request;
  private final @Nullable Formulation formulation;
  private final String obstacle;
  private final BooleanSupplier load;
  private final List<Unknown> integers;
  private final SolutionListing depthFirst;

  /**
   * Takes a mediator that is still empty.
   *
   * @param formulation null if the model must be searched in the mediator
   * @param obstacle why it must, if it must
   * @param load posts the model to the mediator, and returns false on a conflict
   */
  public ModelSearch(
      Mediator mediator,
      SearchRequest request,
      @Nullable Formulation formulation,
      String obstacle,
      BooleanSupplier load) {
    this.mediator = mediator;
    this.request = request;
    this.formulation = formulation;
    this.obstacle = obstacle;
    this.load = load;
    integers = request.integers();
    depthFirst = new SolutionListing(mediator, request);
  }

  /** Posts the first solution that is proved. */
  public Explorer first(SharedIncumbent incumbent) {
    return Router.pick(new Question(Sort.INT, null, incumbent), mediator.fd(), incumbent);
  }

  /** Posts ever better solutions. */
  public Explorer best(Sort sort, TermNode objective, SharedIncumbent incumbent) {
    return Router.pick(new Question(sort, objective, incumbent), mediator.fd(), incumbent);
  }

  /**
   * For a model that another search has given up. Returns whether the exact searches settle it.
   *
   * @param toTheEnd whether no other search is left, so that the one that always ends may go on
   */
  public boolean decide(
      Sort sort, @Nullable TermNode objective, SharedIncumbent incumbent, boolean toTheEnd) {
    return formulation != null
        && new ExactTurns(
                new Question(sort, objective, incumbent).task(), mediator.engine(), incumbent)
            .finish(toTheEnd);
  }

  private final class Question implements Router.Subject {
    private final Sort sort;
    private final @Nullable TermNode objective;
    private final SharedIncumbent incumbent;
    private final boolean isReported = mediator.engine().statistics().observer() != null;

    /** Whether a smooth search has been tried, so that the stores need not try it again. */
    private boolean isSmooth;

    Question(Sort sort, @Nullable TermNode objective, SharedIncumbent incumbent) {
      this.sort = sort;
      this.objective = objective;
      this.incumbent = incumbent;
    }

    Task task() {
      return new Task(
          request,
          requireNonNull(formulation).formulas,
          sort,
          objective,
          incumbent.maximizes(),
          request.unknowns());
    }

    @Override
    public @Nullable String obstacle() {
      if (formulation == null) {
        return obstacle;
      }
      boolean hasReals =
          sort == Sort.REAL
              || integers.size() < request.unknowns().size()
              || formulation.formulas.stream()
                  .anyMatch(formula -> formula instanceof Node node && node.mentionsReals());
      if (request.isStrict() && (!hasReals || (objective == null && !request.learns()))) {
        return "the order of the search is prescribed";
      }
      return isReported && !hasReals ? "a report is to show them at work" : null;
    }

    @Override
    public PresolvedModel presolve() {
      AtomicReference<@Nullable PresolvedModel> shared = requireNonNull(formulation).presolved;
      PresolvedModel model = shared.get();
      if (model == null) {
        model = new PresolvedModel(task(), mediator.engine());
        shared.set(model);
      }
      return model;
    }

    /**
     * Read from the formulas, since the exact simplex would be slow to load what it is not asked.
     */
    @Override
    public @Nullable NonlinearExplorer smooth() {
      if (formulation == null || isReported || sort != Sort.REAL) {
        return null;
      }
      List<Unknown> unknowns = request.unknowns();
      NonlinearExplorer explorer =
          NonlinearExplorer.of(
              new ProgramReader.Source(
                  unknowns, formulation.formulas, requireNonNull(task().objective())),
              mediator.engine(),
              incumbent,
              values -> unknowns.stream().map(values).toList());
      isSmooth = explorer != null;
      return explorer;
    }

    /** A report shows what crosses each bridge, which only the model's own mediator can tell it. */
    @Override
    public Explorer flat(ProblemExplorer explorer, Supplier<Explorer> fallback) {
      return !isReported || load.getAsBoolean() ? explorer : Subtrees.none(mediator.fd());
    }

    @Override
    public Explorer inStores() {
      TermNode goal = objective;
      if (!load.getAsBoolean() || (!isSmooth && isSettledFirst())) {
        return Subtrees.none(mediator.fd());
      }
      if (goal != null) {
        return isSmooth
            ? optimizer(incumbent).onStores(sort, goal, () -> request.prescription(mediator))
            : bestInStores(sort, goal, incumbent);
      }
      return Labeler.seekBounds(mediator, SearchRequest.variables(mediator, integers))
          ? learning(null, incumbent, depthFirst.first(incumbent))
          : Subtrees.none(mediator.fd());
    }

    /** A search that the user prescribes is not forestalled. */
    private boolean isSettledFirst() {
      return formulation != null
          && request.prescribed().isEmpty()
          && ExactTurns.settleFirst(this::task, mediator, incumbent);
    }
  }

  private Optimizer optimizer(SharedIncumbent incumbent) {
    return new Optimizer(mediator, incumbent, depthFirst::read);
  }

  private Explorer bestInStores(Sort sort, TermNode objective, SharedIncumbent incumbent) {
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
