package dev.trestle;

import dev.trestle.kernel.Statistics;
import dev.trestle.number.Rational;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How far a search has come. See {@link Model#progress}. Immutable. */
public final class Progress {
  final Map<String, Long> counters;
  final @Nullable String reasonForGivingUp;
  private final long nodes;
  private final long failures;
  private final @Nullable Rational objective;
  private final @Nullable Rational bound;

  Progress(Statistics statistics) {
    nodes = statistics.total(Statistics::nodes);
    failures = statistics.total(Statistics::failures);
    counters = statistics.counters();
    reasonForGivingUp = statistics.reasonForGivingUp();
    objective = statistics.best();
    bound = statistics.bound();
  }

  /** Returns how many branches the search has entered. */
  public long nodes() {
    return nodes;
  }

  /** Returns how many of those ended in a conflict. */
  public long failures() {
    return failures;
  }

  /** Returns the objective of the best solution so far. */
  public Optional<Rational> objective() {
    return Optional.ofNullable(objective);
  }

  /** Returns a value that no solution's objective is better than, if one is known. */
  public Optional<Rational> bound() {
    return Optional.ofNullable(bound);
  }

  @Override
  public String toString() {
    return nodes
        + " nodes, "
        + failures
        + " failures"
        + (objective == null ? "" : ", objective " + objective)
        + (bound == null ? "" : ", bound " + bound);
  }
}
