package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Monitor;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.report.ProgressLog;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Stands beside one run: it gives it its starting solution, keeps its log and ends it at its
 * limits.
 */
final class Supervisor implements Monitor {
  /**
   * What the user has asked for.
   *
   * @param hints values by the indices of the unknowns
   */
  record Orders(
      Map<Integer, Rational> hints,
      Rational gap,
      long nodes,
      long solutions,
      @Nullable Consumer<? super String> log) {
    static final Orders NONE =
        new Orders(Map.of(), Rational.ZERO, Long.MAX_VALUE, Long.MAX_VALUE, null);

    boolean askNothing() {
      return hints.isEmpty()
          && gap.signum() == 0
          && Math.min(nodes, solutions) == Long.MAX_VALUE
          && log == null;
    }
  }

  private final ModelData problem;
  private final Orders orders;
  private final Engine engine;
  private final Statistics statistics;
  private final @Nullable ProgressLog log;
  private volatile @Nullable Limit reached;

  // The incumbent lets one thread at a time report a solution.
  private long solutions;
  private @Nullable Rational startCost;

  Supervisor(ModelData problem, Engine engine) {
    this.problem = problem;
    this.engine = engine;
    orders = problem.orders;
    statistics = engine.statistics();
    log = orders.log == null ? null : new ProgressLog(orders.log, statistics, engine.limits());
    if (!orders.askNothing()) {
      statistics.setMonitor(this);
      engine.limits().stopWhen(this::isAtLimit);
    }
  }

  private boolean isAtLimit() {
    if (log != null) {
      log.tick();
    }
    if (reached == null
        && orders.nodes != Long.MAX_VALUE
        && statistics.total(Statistics::nodes) >= orders.nodes) {
      reached = Limit.NODES;
    }
    return reached != null;
  }

  @Override
  public void advanced(boolean isSolution) {
    if (log != null) {
      log.advanced(isSolution);
    }
    Rational best = statistics.best();
    Rational bound = statistics.bound();
    if (best == null || bound == null || orders.gap.signum() == 0) {
      return;
    }
    // Once there is no gap at all, the search is about to end with its proof.
    Rational gap = best.subtract(bound).abs();
    Rational size = Collections.max(List.of(best.abs(), bound.abs()));
    if (reached == null && gap.signum() > 0 && gap.compareTo(orders.gap.multiply(size)) <= 0) {
      reached = Limit.GAP;
    }
  }

  @Override
  public void noted(String line) {
    if (log != null) {
      log.note(line);
    }
  }

  /**
   * Runs a search, from the hints if they are a solution. That goes to the incumbent as a limit
   * that is not attained, so the search prunes by it and may still find it again, which it must do
   * to explore its neighbourhoods. If it has not by the end, the solution counts in full.
   */
  void run(SharedIncumbent incumbent, @Nullable Operand objective, Runnable search) {
    int integers = problem.integers.size();
    noted(
        "model: "
            + integers
            + " integers, "
            + (problem.unknowns.size() - integers)
            + " reals, "
            + problem.statements.size()
            + " constraints");
    Rational cost = costOfHints(objective);
    if (cost == null) {
      search.run();
      return;
    }
    List<Witness.Value> values =
        IntStream.range(0, problem.unknowns.size())
            .mapToObj(i -> Witness.Value.exactly(requireNonNull(orders.hints.get(i))))
            .toList();
    Score score = Score.exactly(incumbent.maximizes() ? cost.negate() : cost);
    try {
      statistics.nameWorker("hint");
      incumbent.post(new FoundSolution(values, true, new Score(score.value(), objective == null)));
      statistics.nameWorker("");
      startCost = score.value().high();
      if (objective != null) {
        search.run();
      }
    } finally {
      startCost = score.value().high();
      incumbent.post(new FoundSolution(values, true, score));
    }
  }

  /** The objective at the hints if they are exactly a solution, and otherwise null. */
  private @Nullable Rational costOfHints(@Nullable Operand objective) {
    if (orders.hints.isEmpty()) {
      return null;
    }
    if (orders.hints.size() < problem.unknowns.size()) {
      noted(
          "hint: values for "
              + orders.hints.size()
              + " of "
              + problem.unknowns.size()
              + " variables");
      return null;
    }
    Evaluation evaluation =
        new Evaluation(unknown -> Numeral.of(requireNonNull(orders.hints.get(unknown.index()))));
    for (ModelData.Statement statement : problem.statements) {
      if (!(statement instanceof ModelData.Numeric numeric
          && evaluation.of(numeric.formula()) == Compound.TRUE)) {
        noted("hint: only advice, since it is not known to satisfy " + statement.label());
        return null;
      }
    }
    if (objective == null) {
      return Rational.ZERO;
    }
    return evaluation.of(objective.node()) instanceof Numeral cost ? cost.value() : null;
  }

  /** Counts a solution. Returns false if it only equals the starting one, which has been shown. */
  boolean count(FoundSolution found) {
    Score score = found.score();
    if (score != null && score.value().high().equals(startCost)) {
      return false;
    }
    if (++solutions >= orders.solutions && reached == null) {
      reached = Limit.SOLUTIONS;
    }
    return true;
  }

  /** Adds to a result what stopped the search, and ends the log. */
  Result conclude(Result result, boolean wasStopped, @Nullable Supplier<Duals> duals) {
    Limit limit = !wasStopped ? null : reached != null ? reached : endOfLimits();
    if (log != null) {
      log.showWorkers();
      log.row(
          result.status().name().toLowerCase(Locale.ROOT)
              + (limit == null ? "" : ", stopped by " + limit.name().toLowerCase(Locale.ROOT)));
    }
    return new Result(result, limit, duals);
  }

  private Limit endOfLimits() {
    Limits limits = engine.limits();
    return limits.isCancelled()
        ? Limit.CANCELLATION
        : limits.clock().isSpent() ? Limit.WORK : Limit.TIME;
  }
}
