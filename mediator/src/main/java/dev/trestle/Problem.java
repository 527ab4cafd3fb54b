package dev.trestle;

import dev.trestle.fd.search.Strategy;
import dev.trestle.mediator.Posted;
import dev.trestle.mediator.expr.Unknown;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Everything that has been said to a {@link Model}, as data that each run loads afresh. */
final class Problem {
  final List<Unknown> unknowns = new ArrayList<>();
  final List<IntVar> integers = new ArrayList<>();
  final List<Posted> constraints = new ArrayList<>();
  final List<TermRelation> termRelations = new ArrayList<>();
  final List<Phase> phases = new ArrayList<>();

  final Map<IntVar, Representation> representations = new LinkedHashMap<>();

  record TermRelation(Term left, Term right, boolean equal) {}

  record Phase(List<IntVar> variables, Strategy strategy) {}

  Problem copy() {
    Problem copy = new Problem();
    copy.unknowns.addAll(unknowns);
    copy.integers.addAll(integers);
    copy.constraints.addAll(constraints);
    copy.termRelations.addAll(termRelations);
    copy.phases.addAll(phases);
    copy.representations.putAll(representations);
    return copy;
  }
}
