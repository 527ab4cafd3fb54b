package dev.trestle.lang;

import dev.trestle.kernel.Conflicts;
import dev.trestle.lang.compile.Procedures;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Inference;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the constraints to blame for a goal without answers, by running it again with some of them
 * switched off. A constraint is a place in the source, however often it is reached.
 */
final class Explanation {
  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(2);

  private final Program program;
  private final Inference.Goal goal;
  private final Options options;
  private final Set<Place> reached = new LinkedHashSet<>();
  private final Procedures procedures = new Procedures(this::isEnforced);

  /** Null for all. */
  private @Nullable Set<Place> enforced;

  Explanation(Program program, Inference.Goal goal, Options options) {
    this.program = program;
    this.goal = goal;
    this.options = options;
  }

  private boolean isEnforced(Place place) {
    if (enforced == null) {
      reached.add(place);
    }
    return enforced == null || enforced.contains(place);
  }

  String find() {
    long start = System.nanoTime();
    if (!isRefuted(options)) {
      return "There is nothing to explain: the goal is not known to have no answer.";
    }
    // Without a constraint, a search may go on for ever. That constraint is then kept.
    Options patient =
        options.withTimeLimit(LEAST_PATIENCE.plusNanos(10 * (System.nanoTime() - start)));
    List<Place> culprits =
        Conflicts.minimal(
            List.copyOf(reached),
            places -> {
              enforced = Set.copyOf(places);
              return isRefuted(patient);
            });
    if (culprits.isEmpty()) {
      return "No constraint is to blame: some call has no rule that applies.";
    }
    return culprits.stream()
        .map(place -> "\n  " + place + ": " + place.text().replaceAll("\\s+", " "))
        .collect(
            Collectors.joining(
                "",
                culprits.size() == 1
                    ? "This constraint cannot hold:"
                    : "These constraints cannot hold together:",
                ""));
  }

  private boolean isRefuted(Options given) {
    try (Query query = new Query(program, procedures, goal, given, null)) {
      return query.next() == Query.Step.EXHAUSTED;
    } catch (ProgramException fault) {
      return false;
    }
  }
}
