package dev.trestle;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.search.Optimum;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalDouble;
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

  Result(
      Status status,
      @Nullable Solution solution,
      @Nullable Rational objective,
      @Nullable Rational bound,
      Engine engine) {
    this.status = status;
    this.solution = solution;
    this.objective = objective;
    this.bound = bound;
    this.nodes = engine.statistics().total(Statistics::nodes);
    this.failures = engine.statistics().total(Statistics::failures);
    this.elapsed = engine.limits().elapsed();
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
    return objective == null ? status.toString() : status + " " + objective;
  }
}
