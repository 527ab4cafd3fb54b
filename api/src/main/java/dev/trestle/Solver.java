package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Starts the runs of a {@link Model}, with its limits, hints and assumptions. */
final class Solver {
  /**
   * How much worse an objective may become, relative to its size, if its optimum is only enclosed.
   */
  private static final Rational ENCLOSURE_SLACK = Rational.of(1, 1_000_000_000);

  final Hints hints;
  List<Constraint> assumptions = List.of();
  @Nullable Duration timeLimit;
  Rational gapLimit = Rational.ZERO;
  long workLimit = Long.MAX_VALUE;
  long nodeLimit = Long.MAX_VALUE;
  long solutionLimit = Long.MAX_VALUE;
  @Nullable Consumer<? super String> log;
  @Nullable BooleanSupplier cancellation;
  @Nullable Function<? super Solution, ? extends Collection<Constraint>> lazy;

  private final Model model;
  private final ModelData problem;
  private final Set<Limits> running =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private volatile Statistics latest = new Statistics();

  Solver(Model model, ModelData problem) {
    this.model = model;
    this.problem = problem;
    hints = new Hints(problem);
  }

  static long positive(String kind, long limit) {
    if (limit < 1) {
      throw new IllegalArgumentException(
          "the " + kind + " limit must be at least 1, but is " + limit);
    }
    return limit;
  }

  Progress progress() {
    return new Progress(latest);
  }

  long nodes() {
    return latest.total(Statistics::nodes);
  }

  void cancel() {
    synchronized (running) {
      running.forEach(Limits::cancel);
    }
  }

  private Limits newLimits() {
    Limits limits = new Limits(timeLimit);
    if (workLimit != Long.MAX_VALUE) {
      limits.clock().start(workLimit);
    }
    running.add(limits);
    return cancellation == null ? limits : watched(limits, cancellation);
  }

  /** A run sets a condition of its own on its limits, so it is given a child of these. */
  private static Limits watched(Limits limits, BooleanSupplier condition) {
    Runnable test =
        () -> {
          if (condition.getAsBoolean()) {
            limits.cancel();
          }
        };
    test.run();
    limits.stopWhen(
        () -> {
          test.run();
          return limits.isCancelled();
        });
    return limits.child();
  }

  /** A copy of the problem, with the assumptions as its last statements. */
  private ModelData assumed() {
    ModelData copy = problem.with(problem.statements);
    for (int i = 0; i < assumptions.size(); i++) {
      copy.statements.add(ModelData.Numeric.numbered("assumption " + (i + 1), assumptions.get(i)));
    }
    return copy;
  }

  /** Solves a copy of the problem, and adds to it the lazy constraints that turn up. */
  Result search(
      ModelData copy, Map<Integer, Rational> values, Limits limits, @Nullable Objective objective) {
    return lazy == null
        ? searchOnce(
            copy.with(copy.statements), values, limits, objective, nodeLimit, solutionLimit)
        : new LazyRounds(this, lazy, copy, objective).run(values, limits);
  }

  Result searchOnce(
      ModelData copy,
      Map<Integer, Rational> values,
      Limits limits,
      @Nullable Objective objective,
      long nodes,
      long solutions) {
    copy.orders = new Supervisor.Orders(values, gapLimit, nodes, solutions, log);
    copy.annotations = hints.addedTo(copy.annotations, values);
    Run run = start(copy, limits);
    return objective == null
        ? run.solve()
        : run.optimize(objective.sort, objective.operand, objective.maximize);
  }

  /** Whether a limit of the whole call has ended a search. The others are for each search. */
  static boolean endsTheCall(Result result) {
    Limit limit = result.stoppedBy().orElse(Limit.GAP);
    return limit != Limit.GAP && limit != Limit.NODES && limit != Limit.SOLUTIONS;
  }

  private Run start(ModelData copy, Limits limits) {
    Run run = new Run(model, copy, limits);
    latest = run.engine().statistics();
    return run;
  }

  /** A run that lists or counts, and so has no use for hints or for a log. */
  Run startListing() {
    if (lazy != null) {
      throw new IllegalStateException(
          "cannot list or count under lazy constraints: use bestSolutions");
    }
    ModelData copy = assumed();
    copy.orders = new Supervisor.Orders(Map.of(), Rational.ZERO, nodeLimit, Long.MAX_VALUE, null);
    return start(copy, newLimits());
  }

  Result solve() {
    return hints.remember(
        search(assumed(), hints.values(assumptions), newLimits(), null), assumptions);
  }

  /** Each objective gets a run, which starts from the solution of the last and keeps its value. */
  Result optimize(List<Objective> objectives) {
    Limits limits = newLimits();
    ModelData held = assumed();
    Map<Integer, Rational> values = hints.values(assumptions);
    Result total = null;
    for (Objective objective : objectives) {
      if (log != null && objectives.size() > 1) {
        log.accept("objective " + (objectives.indexOf(objective) + 1) + " of " + objectives.size());
      }
      Result result =
          search(held, values, objectives.size() > 1 ? limits.child() : limits, objective);
      total = total == null ? result : new Result(total, result, objectives.get(0));
      boolean hasValue = result.status() == Status.OPTIMAL || result.status() == Status.FEASIBLE;
      if (objectives.size() == 1 || !hasValue || endsTheCall(result)) {
        break;
      }
      Solution solution = result.solution().orElseThrow();
      held.statements.add(
          new ModelData.Numeric("an earlier objective", kept(objective, solution).operand.node()));
      values = Hints.of(solution);
    }
    return hints.remember(requireNonNull(total), assumptions);
  }

  List<Result> best(int count, Objective objective, List<IntVar> variables) {
    return new BestSolutions(this, assumed(), objective, variables)
        .find(count, hints.values(assumptions), newLimits());
  }

  private static Constraint kept(Objective objective, Solution solution) {
    Rational value = solution.value(objective.asReal());
    if (objective.sort == Sort.INT || solution.isExact(objective.asReal())) {
      return objective.noWorseThan(value);
    }
    Rational slack = ENCLOSURE_SLACK.multiply(value.abs().add(Rational.ONE));
    return objective.noWorseThan(objective.maximize ? value.subtract(slack) : value.add(slack));
  }

  /** What this gives does not keep the solvers of the run alive. */
  Supplier<Duals> duals(ModelData solved, Objective objective, Result result) {
    return () ->
        new Duals(
            model,
            DualAnalysis.of(solved, objective, result.solution().orElseThrow(), newLimits()));
  }

  Optional<Conflict> conflict() {
    return conflictSearch(true).find();
  }

  List<String> why() {
    return conflictSearch(true).describe();
  }

  Optional<List<Constraint>> conflictingAssumptions() {
    return conflictSearch(false).among(assumptions);
  }

  /** One solve first gathers the lazy constraints that a refutation needs. */
  private ConflictSearch conflictSearch(boolean withAssumptions) {
    Limits limits = newLimits();
    ModelData copy = assumed();
    if (lazy != null) {
      copy.listener = solution -> {};
      search(copy, Map.of(), limits, null);
    }
    if (!withAssumptions) {
      int first = problem.statements.size();
      copy.statements.subList(first, first + assumptions.size()).clear();
    }
    return new ConflictSearch(model, copy, limits);
  }
}
