package dev.trestle;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LongArithmetic;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Feed;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.ModelSearch;
import dev.trestle.search.PresolvedModel;
import dev.trestle.search.Router;
import dev.trestle.search.exact.SolutionListing;
import dev.trestle.search.task.Optimum;
import dev.trestle.search.task.OwnBounds;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call that solves a model: it sets an executor to work, and makes a result of what it finds.
 */
final class Run {
  private final Model model;
  private final ModelData problem;
  private final Instance instance;
  private final Engine engine;
  private final RunReport report;
  private final SearchExecutor executor;
  private final Supervisor supervisor;
  private @Nullable Solution found;
  private @Nullable OwnBounds bounds;

  Run(Model model, ModelData problem, Limits limits) {
    this.model = model;
    this.problem = problem;
    instance = new Instance(problem, limits);
    engine = instance.mediator.engine();
    report = new RunReport(problem, instance.mediator);
    executor = report.isOn() ? Threads.ONE : problem.executor;
    supervisor = new Supervisor(problem, engine);
  }

  Engine engine() {
    return engine;
  }

  boolean isShared() {
    // Threads would list the solutions in an order that depends on timing.
    return !executor.isAlone() && !engine.limits().clock().isRunning();
  }

  /** Starts listing. Gives one solution for each assignment of these integers, and then null. */
  Supplier<@Nullable Solution> list(List<IntVar> listed) {
    Supplier<@Nullable FoundSolution> solutions =
        instance.loadToList(listed) ? solutions(listed) : () -> null;
    return () -> {
      engine.limits().clock().takeOver();
      FoundSolution next =
          LongArithmetic.within(engine.limits(), () -> Optional.ofNullable(solutions.get()))
              .orElse(null);
      Solution solution = next == null ? null : solution(next);
      if (solution != null) {
        report.add(() -> solution);
      }
      report.conclude(solution == null ? "complete" : "stopped at a solution");
      return solution;
    };
  }

  private Supplier<@Nullable FoundSolution> solutions(List<IntVar> listed) {
    List<Unknown> unknowns = ModelData.unknowns(listed);
    SolutionListing own = instance.enumeration();
    if (!isShared()) {
      return own.listing(unknowns);
    }
    Explorer.Factory others =
        others(
            (copy, incumbent) ->
                copy.loadToList(listed)
                    ? copy.enumeration().all(unknowns, incumbent)
                    : Subtrees.none(copy.mediator.fd()));
    return Feed.start(
            engine.limits(),
            incumbent -> executor.search(incumbent, own.all(unknowns, incumbent), others))
        ::next;
  }

  long count() {
    if (report.isOn()) {
      return Stream.generate(list(problem.integers)).takeWhile(Objects::nonNull).count();
    }
    SharedIncumbent incumbent =
        new SharedIncumbent(Aim.COUNT, false, engine.statistics(), solution -> {});
    search(
        incumbent,
        (copy, unused) ->
            copy.loadToList(problem.integers)
                ? copy.enumeration().count()
                : Subtrees.none(copy.mediator.fd()));
    return incumbent.summary().count();
  }

  Result solve() {
    SharedIncumbent incumbent =
        new SharedIncumbent(Aim.FIRST, false, engine.statistics(), this::announce);
    Optimum optimum = seek(incumbent, Sort.INT, null, ModelSearch::first);
    Status status = found != null ? Status.FEASIBLE : status(optimum);
    boolean wasStopped = found == null && optimum.kind() == Optimum.Kind.INTERRUPTED;
    return report.conclude(
        supervisor.conclude(new Result(status, found, null, null, engine), wasStopped, null));
  }

  Result optimize(Sort sort, Operand objective, boolean maximize) {
    SharedIncumbent incumbent =
        new SharedIncumbent(Aim.BEST, maximize, engine.statistics(), this::announce);
    Optimum optimum =
        seek(
            incumbent,
            sort,
            objective,
            (search, shared) -> search.best(sort, objective.node(), shared));
    // Near a pole, the objective at the middle of an enclosure may be far from its score.
    Score score = incumbent.score();
    Witness.Value scored = score != null && score.attained() ? optimum.value() : null;
    Rational value =
        scored != null
            ? scored.middle()
            : found == null ? null : found.value(new RealExpr(objective));
    Result result = new Result(status(optimum), found, value, optimum.bound(), engine);
    Supplier<Duals> duals =
        model.solver.duals(problem, new Objective(sort, objective, maximize), result);
    return report.conclude(
        supervisor.conclude(result, optimum.kind() == Optimum.Kind.INTERRUPTED, duals));
  }

  private Optimum seek(
      SharedIncumbent incumbent,
      Sort sort,
      @Nullable Operand objective,
      BiFunction<ModelSearch, SharedIncumbent, Explorer> explorer) {
    AtomicReference<@Nullable PresolvedModel> presolved = new AtomicReference<>();
    Router.Attempts attempts =
        new Router.Attempts() {
          @Override
          public void searchRouted() {
            search(incumbent, (copy, shared) -> explorer.apply(copy.search(presolved), shared));
          }

          @Override
          public void searchStores() {
            if (!instance.isLoaded()) {
              incumbent.forgetSummary();
              search(incumbent, (copy, shared) -> explorer.apply(copy.search(null), shared));
            }
          }

          @Override
          public boolean searchExactly(boolean toTheEnd) {
            ModelSearch exact = instance.search(presolved);
            return LongArithmetic.within(
                engine.limits(),
                () ->
                    exact.decide(
                        sort, objective == null ? null : objective.node(), incumbent, toTheEnd));
          }
        };
    return Optimum.seek(
        incumbent,
        () ->
            supervisor.run(incumbent, objective, () -> Router.searchToTheEnd(attempts, incumbent)));
  }

  private void search(
      SharedIncumbent incumbent, BiFunction<Instance, SharedIncumbent, Explorer> explorer) {
    LongArithmetic.within(
        engine.limits(),
        () -> {
          executor.search(incumbent, explorer.apply(instance, incumbent), others(explorer));
          return true;
        });
  }

  private Explorer.Factory others(BiFunction<Instance, SharedIncumbent, Explorer> explorer) {
    return (limits, incumbent) -> explorer.apply(new Instance(problem, limits), incumbent);
  }

  private Status status(Optimum optimum) {
    return switch (optimum.kind()) {
      case OPTIMAL -> Status.OPTIMAL;
      case NOT_ATTAINED -> Status.NOT_ATTAINED;
      case UNBOUNDED -> Status.UNBOUNDED;
      case INFEASIBLE -> Status.INFEASIBLE;
      case OPEN, INTERRUPTED -> found == null ? Status.UNKNOWN : Status.FEASIBLE;
    };
  }

  private void announce(FoundSolution posted) {
    Solution solution = solution(posted);
    found = solution;
    if (supervisor.count(posted)) {
      report.add(() -> solution);
      problem.listener.accept(solution);
    }
    engine.limits().checkWhole();
  }

  private Solution solution(FoundSolution posted) {
    List<Witness.Value> values = posted.values();
    if (!values.stream().allMatch(Witness.Value::isExact)) {
      OwnBounds known = bounds == null ? new OwnBounds(problem.numericFormulas()) : bounds;
      bounds = known;
      values = known.trim(values);
    }
    return new Solution(model, values, instance.terms, posted.proved(), posted.isChecked());
  }
}
