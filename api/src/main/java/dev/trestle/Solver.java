package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Statistics;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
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
    return limits;
  }

  /** A copy of the problem, with the assumptions as its last statements. */
  private ModelData assumed() {
    ModelData copy = problem.with(problem.statements);
    for (int i = 0; i < assumptions.size(); i++) {
      copy.statements.add(
          new ModelData.Numeric("assumption " + (i + 1), assumptions.get(i).operand.node()));
    }
    return copy;
  }

  private Run start(ModelData copy, Map<Integer, Rational> values, Limits limits) {
    copy.orders = new Supervisor.Orders(values, gapLimit, nodeLimit, solutionLimit, log);
    copy.annotations = hints.addedTo(copy.annotations, values);
    return start(copy, limits);
  }

  private Run start(ModelData copy, Limits limits) {
    Run run = new Run(model, copy, limits);
    latest = run.engine().statistics();
    return run;
  }

  /** A run that lists or counts, and so has no use for hints or for a log. */
  Run startListing() {
    ModelData copy = assumed();
    copy.orders = new Supervisor.Orders(Map.of(), Rational.ZERO, nodeLimit, Long.MAX_VALUE, null);
    return start(copy, newLimits());
  }

  Result solve() {
    return hints.remember(
        start(assumed(), hints.values(assumptions), newLimits()).solve(), assumptions);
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
          start(held.with(held.statements), values, objectives.size() > 1 ? limits.child() : limits)
              .optimize(objective.sort, objective.operand, objective.maximize);
      total = total == null ? result : new Result(total, result, objectives.get(0));
      Limit limit = result.stoppedBy().orElse(Limit.GAP);
      boolean hasValue = result.status() == Status.OPTIMAL || result.status() == Status.FEASIBLE;
      if (objectives.size() == 1
          || !hasValue
          || limit == Limit.TIME
          || limit == Limit.WORK
          || limit == Limit.CANCELLATION) {
        break;
      }
      Solution solution = result.solution().orElseThrow();
      held.statements.add(
          new ModelData.Numeric("an earlier objective", kept(objective, solution).operand.node()));
      values = Hints.of(solution);
    }
    return hints.remember(requireNonNull(total), assumptions);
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
    return new ConflictSearch(model, assumed(), newLimits()).find();
  }

  Optional<List<Constraint>> conflictingAssumptions() {
    return new ConflictSearch(model, problem, newLimits()).among(assumptions);
  }
}
