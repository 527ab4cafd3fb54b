package dev.trestle.search;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import dev.trestle.search.flatten.Flattening;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.presolve.Presolver;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.quadratic.BinaryQuadratic;
import dev.trestle.search.quadratic.EllipsoidBounds;
import dev.trestle.search.task.SearchRequest;
import dev.trestle.search.task.SolutionCheck;
import dev.trestle.search.task.Task;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A task with its presolved {@link Problem}. It is made once and shared by all threads. Each
 * solution of the problem goes back to the user through {@link #post}, which checks it exactly.
 */
public final class PresolvedModel {
  private final Task task;
  private final Reduction reduction;
  private final SearchRequest request;
  private final @Nullable BinaryQuadratic quadratic;

  /** Whether the values of a solution, or of its terms, may be only enclosures. */
  private final boolean isSmooth;

  private final boolean isCopy;

  PresolvedModel(Task task, Engine engine) {
    this.task = task;
    SearchRequest asked = task.request();
    // Advice to branch on the objective is not worth keeping it a variable.
    List<Unknown> kept =
        asked.phases().stream()
            .flatMap(phase -> phase.integers().stream())
            .filter(unknown -> !asked.isFree() || !unknown.equals(task.given()))
            .toList();
    Limits limits = engine.limits();
    Flattening.Flat flat =
        Flattening.of(asked.unknowns(), task.formulas(), task.objective(), kept, limits);
    reduction =
        EllipsoidBounds.after(
            Presolver.after(Presolver.simplified(flat.reduction(), limits), limits), limits);
    request = asked.over(reduction, flat.offsets());
    isSmooth = flat.isSmooth();
    isCopy = false;
    Problem problem = problem();
    quadratic = BinaryQuadratic.of(problem, limits);
    int removed = (int) Arrays.stream(reduction.images()).filter(image -> image < 0).count();
    engine.statistics().add(Counter.PRESOLVED_VARIABLES, removed);
    engine.statistics().note("presolve: " + (problem.isRefuted() ? "no solution" : left(problem)));
  }

  /** For a problem from another process, which knows the user's model and checks the solutions. */
  PresolvedModel(Problem problem, SearchRequest request) {
    this.request = request;
    task = new Task(request, List.of(), Sort.REAL, null, false, request.unknowns());
    reduction =
        new Reduction(
            problem, values -> values, IntStream.range(0, request.unknowns().size()).toArray());
    isSmooth = true;
    isCopy = true;
    quadratic = BinaryQuadratic.of(problem, Limits.none());
  }

  private static String left(Problem problem) {
    return problem.variables().size()
        + " variables, "
        + problem.rows().size()
        + " rows, "
        + problem.clauses().size()
        + " clauses and "
        + (problem.globals().size() + problem.formulas().size())
        + " other constraints left";
  }

  /** Whether the problem has come from another process, which alone knows the task. */
  boolean isCopy() {
    return isCopy;
  }

  Task task() {
    if (isCopy) {
      throw new IllegalStateException("the task has not been sent with the problem");
    }
    return task;
  }

  Problem problem() {
    return reduction.problem();
  }

  /** The problem as a binary quadratic programme, if it is one. */
  @Nullable BinaryQuadratic quadratic() {
    return quadratic;
  }

  /** The user's phases and hints, over the variables of the problem. */
  SearchRequest request() {
    return request;
  }

  /** What came of posting a solution. */
  enum Outcome {
    IMPROVED,
    NO_BETTER,
    /** It violates a formula of the task, which shows a fault in a solver. */
    WITHHELD
  }

  /**
   * Turns a solution of the problem into one of the task, checks that against the user's own
   * formulas, and posts it.
   *
   * @param claimed its score in the problem, or null if the objective has no bound there
   */
  Outcome post(
      List<Witness.Value> values,
      boolean isProved,
      @Nullable Score claimed,
      SharedIncumbent incumbent,
      Limits limits) {
    List<Witness.Value> restored = reduction.postsolve().apply(values);
    Evaluation evaluation =
        isSmooth ? Evaluation.enclosing(unknown -> restored.get(unknown.index())) : at(restored);
    if (!(isSmooth
        ? SolutionCheck.admits(task.formulas(), evaluation, limits)
        : SolutionCheck.confirms(task.formulas(), evaluation, limits))) {
      return Outcome.WITHHELD;
    }
    Score score = claimed == null || !claimed.attained() ? claimed : corrected(claimed, evaluation);
    FoundSolution found =
        new FoundSolution(task.wantedAt(restored, evaluation), isProved, score, !isSmooth);
    if (score != null) {
      double[] rounded = values.stream().mapToDouble(v -> v.middle().doubleValue()).toArray();
      incumbent.pool().add(new Candidate(rounded, values, score.value().high().doubleValue()));
    }
    return incumbent.post(found) ? Outcome.IMPROVED : Outcome.NO_BETTER;
  }

  private static Evaluation at(List<Witness.Value> values) {
    List<TermNode> numerals = values.stream().map(Exprs::constant).toList();
    return new Evaluation(unknown -> numerals.get(unknown.index()));
  }

  /** A variable that stands for a term may overstate it in the problem, and so the cost. */
  private Score corrected(Score score, Evaluation evaluation) {
    TermNode objective = task.objective();
    TermNode actual = objective == null ? null : evaluation.of(objective);
    if (actual instanceof Numeral exact) {
      return Score.exactly(exact.value());
    }
    Interval range = actual == null ? null : Expr.enclosure(actual);
    return range != null && range.isFinite() && range.high() < score.value().enclosure().low()
        ? new Score(Witness.Value.within(range), true)
        : score;
  }
}
