package dev.trestle.lang;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.UnsatisfiableSubsets;
import dev.trestle.kernel.UnsatisfiableSubsets.Verdict;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.verdict.RealRelaxation;
import dev.trestle.mediator.Posted;
import dev.trestle.model.expr.Unknown;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a run failed only because some of its unknowns are integers. It looks at the
 * dead end where the most constraints had been posted.
 */
final class Integrality {
  private static final int MAX_LISTED = 5;

  private List<Posted> posted = List.of();
  private List<Unknown> unknowns = List.of();
  private Map<Unknown, String> names = Map.of();
  private Map<Unknown, Place> causes = Map.of();

  /** Is shown the machine at each dead end, before it backtracks. */
  void failed(Machine machine) {
    List<Posted> log = machine.mediator().log();
    if (log.size() > posted.size()) {
      posted = log;
      unknowns = machine.mediator().unknowns();
      names = machine.context().names().survey();
      causes = machine.context().names().madeIntAt();
    }
  }

  /** Lines to add to an explanation. There are none unless reals are known to help. */
  String note(Limits limits) {
    RealRelaxation relaxation =
        new RealRelaxation(unknowns, posted.stream().map(Posted::formula).toList());
    List<Unknown> candidates = relaxation.candidates();
    if (candidates.isEmpty()
        || verdict(relaxation, candidates, List.of(), limits) != Verdict.SATISFIABLE
        || verdict(relaxation, candidates, candidates, limits) != Verdict.UNSATISFIABLE) {
      return "";
    }
    List<Unknown> blamed =
        UnsatisfiableSubsets.shrink(
                candidates, whole -> verdict(relaxation, candidates, whole, limits), limits)
            .elements();
    List<String> lines = new ArrayList<>();
    blamed.stream()
        .filter(names::containsKey)
        .limit(MAX_LISTED)
        .forEach(unknown -> lines.add(describe(names.get(unknown), causes.get(unknown))));
    int others = blamed.size() - lines.size();
    if (others > 0) {
      lines.add(
          others
              + (lines.isEmpty() ? "" : " more")
              + (others == 1 ? " unknown must be an integer" : " unknowns must be integers"));
    }
    return "\nReals would fit, but:\n  " + String.join("\n  ", lines);
  }

  private static String describe(@Nullable String name, @Nullable Place cause) {
    return "`"
        + name
        + "` must be an integer"
        + (cause == null || cause.file().isLibrary() ? "" : ", because of its use at " + cause);
  }

  /** Whether the constraints can hold if only some of the candidates stay integers. */
  private static Verdict verdict(
      RealRelaxation relaxation, List<Unknown> candidates, List<Unknown> whole, Limits limits) {
    Set<Unknown> relaxed = new HashSet<>(candidates);
    whole.forEach(relaxed::remove);
    try {
      return switch (relaxation.verdict(relaxed, limits)) {
        case PROVED -> Verdict.SATISFIABLE;
        case REFUTED -> Verdict.UNSATISFIABLE;
        case UNDECIDED -> Verdict.UNKNOWN;
      };
    } catch (LimitReached | Refusal undecided) {
      return Verdict.UNKNOWN;
    }
  }
}
