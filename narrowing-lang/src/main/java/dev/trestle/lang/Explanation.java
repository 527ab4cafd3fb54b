package dev.trestle.lang;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.UnsatisfiableSubsets;
import dev.trestle.kernel.UnsatisfiableSubsets.Verdict;
import dev.trestle.lang.compile.Procedures;
import dev.trestle.lang.machine.PagePart;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Inference;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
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
  private final Inputs inputs;
  private final Set<Place> reached = new LinkedHashSet<>();
  private Procedures procedures = Procedures.assuming(this::isEnforced);

  /** Prepares each run. */
  private Consumer<Query> setting = query -> {};

  /** Whether the caller no longer wants the explanation. */
  private BooleanSupplier isOver = () -> false;

  /** Null for all. */
  private @Nullable Set<Place> enforced;

  /** Whether the latest run ended at a limit. */
  private boolean stopped;

  /** The latest error that ended a run. */
  private @Nullable String error;

  Explanation(Program program, Inference.Goal goal, Options options, Inputs inputs) {
    this.inputs = inputs;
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

  /** The cause, or else why none was found. */
  String find() {
    return cause()
        .orElseGet(
            () ->
                error != null
                    ? "The goal cannot be explained, since it ends in an error:\n" + error
                    : stopped
                        ? "A limit was reached before any constraints that conflict were found."
                        : "There is nothing to explain: the goal is not known to have no answer.");
  }

  /** Why a part of the page that the goal serves has no value. The caller's limits hold too. */
  Optional<String> causeOnPage(PagePart part, Limits outer) {
    isOver =
        () -> {
          try {
            outer.checkWhole();
            return false;
          } catch (LimitReached reached) {
            return true;
          }
        };
    setting = query -> query.tryInPlaceOfPage(part, isOver);
    return cause();
  }

  /** The time limit is for all the runs together. An interrupt ends them too. */
  Optional<String> cause() {
    Limits limits = new Limits(options.timeLimit());
    limits.stopWhen(isOver);
    if (run(options.timeLimit()) != Verdict.UNSATISFIABLE) {
      return Optional.empty();
    }
    // Without a constraint, a search may go on for ever. That constraint is then kept.
    Duration patience = LEAST_PATIENCE.plus(limits.elapsed().multipliedBy(10));
    UnsatisfiableSubsets.Subset<Place> culprits =
        UnsatisfiableSubsets.shrink(
            List.copyOf(reached),
            places -> {
              enforced = Set.copyOf(places);
              return run(allowance(patience, limits));
            },
            limits);
    if (culprits.elements().isEmpty()) {
      Mismatches mismatches = new Mismatches();
      procedures = Procedures.tracedBy(mismatches);
      run(patience);
      return Optional.of(mismatches.toString());
    }
    enforced = Set.copyOf(culprits.elements());
    Integrality integrality = new Integrality();
    run(allowance(patience, limits), query -> query.watchFailures(integrality::failed));
    return Optional.of(
        describe(culprits) + integrality.note(new Limits(allowance(patience, limits))));
  }

  /** How long one more step may take. */
  private Duration allowance(Duration patience, Limits limits) {
    Duration left =
        options.timeLimit() == null ? patience : options.timeLimit().minus(limits.elapsed());
    return left.compareTo(patience) < 0 ? left : patience;
  }

  private static String describe(UnsatisfiableSubsets.Subset<Place> culprits) {
    return culprits.elements().stream()
        .map(place -> "\n  " + place + ": " + place.text().replaceAll("\\s+", " "))
        .collect(
            Collectors.joining(
                "",
                culprits.elements().size() == 1
                    ? "This constraint cannot hold:"
                    : "These constraints cannot hold together:",
                culprits.isMinimal()
                    ? ""
                    : "\nThe set may not be minimal: without some of it, the goal was not decided."));
  }

  private Verdict run(@Nullable Duration limit) {
    return run(limit, query -> {});
  }

  private Verdict run(@Nullable Duration limit, Consumer<Query> preparation) {
    try (Query query =
        new Query(
            program, procedures, goal, options.withTimeLimit(limit), inputs, inputs.replaying())) {
      setting.accept(query);
      preparation.accept(query);
      Query.Step step = query.next();
      stopped = step == Query.Step.STOPPED;
      return step == Query.Step.EXHAUSTED
          ? Verdict.UNSATISFIABLE
          : !stopped && query.isProved() ? Verdict.SATISFIABLE : Verdict.UNKNOWN;
    } catch (ProgramException fault) {
      error = fault.getMessage();
      return Verdict.UNKNOWN;
    }
  }
}
