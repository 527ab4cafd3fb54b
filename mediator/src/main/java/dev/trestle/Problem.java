package dev.trestle;

import dev.trestle.fd.search.Strategy;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.expr.Unknown;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/** Everything that has been said to a {@link Model}, as data that each run loads afresh. */
final class Problem {
  final List<Unknown> unknowns = new ArrayList<>();
  final List<IntVar> integers = new ArrayList<>();
  final List<Statement> statements = new ArrayList<>();
  final List<Phase> phases = new ArrayList<>();

  final Map<IntVar, Representation> representations = new LinkedHashMap<>();

  /** A constraint with its label. Posting it returns false on a conflict. */
  record Statement(String label, BiPredicate<Mediator, TermLoader> post) {}

  record Phase(List<IntVar> variables, Strategy strategy) {}

  /** A copy with other statements. */
  Problem with(List<Statement> chosen) {
    Problem copy = new Problem();
    copy.unknowns.addAll(unknowns);
    copy.integers.addAll(integers);
    copy.statements.addAll(chosen);
    copy.phases.addAll(phases);
    copy.representations.putAll(representations);
    return copy;
  }
}
