package dev.trestle;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import dev.trestle.search.task.Optimum;
import java.time.Duration;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The outcome of solving or optimising a model. Immutable. */
public final class Result {
  private final Status status;
  private final @Nullable Solution solution;
  private final @Nullable Rational objective;
  private final @Nullable Rational bound;
  private final long nodes;
  private final long failures;
  private final Duration elapsed;
  private final @Nullable Limit limit;
  private final @Nullable Supplier<Duals> duals;

  private Result(
      Status status,
      @Nullable Solution solution,
      @Nullable Rational objective,
      @Nullable Rational bound,
      @Nullable Limit limit) {
    this.status = status;
    this.solution = solution;
    this.objective = objective;
    this.bound = bound;
    this.limit = limit;
    nodes = 0;
    failures = 0;
    elapsed = Duration.ZERO;
    duals = null;
  }

  Result(
      Status status,
      @Nullable Solution solution,
      @Nullable Rational objective,
      @Nullable Rational bound,
      Engine engine) {
    this(
        new Result(status, solution, objective, bound, (Limit) null),
        engine.statistics().total(Statistics::nodes),
        engine.statistics().total(Statistics::failures),
        engine.limits().elapsed());
  }

  /** A copy with other counts of the work. */
  Result(Result base, long nodes, long failures, Duration elapsed) {
    status = base.status;
    solution = base.solution;
    objective = base.objective;
    bound = base.bound;
    this.nodes = nodes;
    this.failures = failures;
    this.elapsed = elapsed;
    limit = base.limit;
    duals = base.duals;
  }

  /** A copy that knows what stopped it, and how to find its duals. */
  Result(Result base, @Nullable Limit limit, @Nullable Supplier<Duals> duals) {
    status = base.status;
    solution = base.solution;
    objective = base.objective;
    bound = base.bound;
    nodes = base.nodes;
    failures = base.failures;
    elapsed = base.elapsed;
    this.limit = limit;
    this.duals = duals;
  }

  /** What the results for the earlier objectives and for one more come to. */
  Result(Result earlier, Result next, Objective first) {
    Solution best = next.solution != null ? next.solution : earlier.found();
    boolean isProof =
        earlier.status == Status.OPTIMAL
            && next.status != Status.UNKNOWN
            && next.status != Status.INFEASIBLE;
    status = isProof ? next.status : Status.FEASIBLE;
    solution = best;
    objective = best.value(first.asReal());
    bound = earlier.bound;
    nodes = earlier.nodes + next.nodes;
    failures = earlier.failures + next.failures;
    elapsed = earlier.elapsed.plus(next.elapsed);
    limit = next.limit != null ? next.limit : earlier.limit;
    duals = null;
  }

  /** A result without a proof, and with no work of its own. */
  static Result unproved(
      @Nullable Solution solution,
      @Nullable Rational objective,
      @Nullable Rational bound,
      @Nullable Limit limit) {
    return new Result(
        solution == null ? Status.UNKNOWN : Status.FEASIBLE, solution, objective, bound, limit);
  }

  /**
   * Returns the limit that ended the search, if one did. The status is then FEASIBLE or UNKNOWN.
   */
  public Optional<Limit> stoppedBy() {
    return Optional.ofNullable(limit);
  }

  /**
   * Returns the exact dual values, slacks and ranges at the optimum, with the integers held at
   * their values. Each call recovers the optimal basis, under the model's time limit.
   *
   * @throws IllegalStateException unless this is the optimum for one linear or convex quadratic
   *     objective under linear constraints
   * @throws SearchStoppedException at the time limit
   */
  public Duals duals() {
    if (duals == null || status != Status.OPTIMAL) {
      throw new IllegalStateException(
          "there are no duals: "
              + (status == Status.OPTIMAL
                  ? "there are several objectives"
                  : "the status is " + status + ", not OPTIMAL"));
    }
    return duals.get();
  }

  /** Returns what was established. */
  public Status status() {
    return status;
  }

  /** Returns the best solution that was found, which is always a proved one. */
  public Optional<Solution> solution() {
    return Optional.ofNullable(solution);
  }

  /** Returns the objective's value in the solution, if there are both. */
  public Optional<Rational> objective() {
    return Optional.ofNullable(objective);
  }

  /** Returns a value that no solution's objective is better than, if one is known. */
  public Optional<Rational> bound() {
    return Optional.ofNullable(bound);
  }

  /** Returns a value in the solution; throws {@link NoSuchElementException} if there is none. */
  public long value(IntExpr expression) {
    return found().value(expression);
  }

  /** Returns a value in the solution; throws {@link NoSuchElementException} if there is none. */
  public Rational value(RealExpr expression) {
    return found().value(expression);
  }

  /** Returns a value in the solution; throws {@link NoSuchElementException} if there is none. */
  public Term value(Term term) {
    return found().value(term);
  }

  /** Returns how far the objective may be from the optimum, as a fraction, if that is known. */
  public OptionalDouble gap() {
    return objective == null || bound == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(Optimum.gap(objective, bound));
  }

  /** Returns how many branches the search entered. */
  public long nodes() {
    return nodes;
  }

  /** Returns how many of those ended in a conflict. */
  public long failures() {
    return failures;
  }

  /** Returns how long the call took. */
  public Duration elapsed() {
    return elapsed;
  }

  private Solution found() {
    return solution()
        .orElseThrow(
            () -> new NoSuchElementException("there is no solution: the status is " + status));
  }

  @Override
  public String toString() {
    String stop =
        limit == null || limit == Limit.TIME || limit == Limit.CANCELLATION
            ? ""
            : ", stopped at the limit on "
                + (limit == Limit.GAP ? "the gap" : limit.name().toLowerCase(Locale.ROOT));
    return status + (objective == null ? "" : " " + objective) + stop;
  }
}
