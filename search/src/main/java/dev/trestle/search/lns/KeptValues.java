package dev.trestle.search.lns;

import static java.util.Objects.requireNonNull;

import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Neighbourhoods that keep the best solution's values of all the decisions that are not freed. */
final class KeptValues {
  final int[] decisions;

  /** Whether these are the decisions that are most likely to be the right ones. */
  final boolean isMain;

  private final HeuristicContext context;
  private final String suffix;

  private KeptValues(HeuristicContext context, int[] decisions, boolean isMain, String suffix) {
    this.context = context;
    this.decisions = decisions;
    this.isMain = isMain;
    this.suffix = suffix;
  }

  /**
   * The sets of decisions that are worth trying: those that the user's search names, the choices
   * with all quantities left free, and everything.
   */
  static List<KeptValues> variants(HeuristicContext context, VariableRoles roles) {
    Variables variables = context.problem().variables();
    int[] named =
        IntStream.range(0, variables.size())
            .filter(j -> variables.isKept(j) && !roles.derived.get(j))
            .toArray();
    List<KeptValues> variants = new ArrayList<>();
    List<int[]> sets = List.of(roles.choices, named, roles.decisions);
    List<String> suffixes = List.of("", " of the search's variables", " of all variables");
    for (int k = 0; k < sets.size(); k++) {
      int[] set = sets.get(k);
      if (set.length > 1 && variants.stream().noneMatch(v -> Arrays.equals(v.decisions, set))) {
        variants.add(new KeptValues(context, set, variants.isEmpty(), suffixes.get(k)));
      }
    }
    return variants;
  }

  /** The variant in which every integer is a decision. */
  static KeptValues ofIntegers(HeuristicContext context) {
    Variables variables = context.problem().variables();
    return new KeptValues(
        context,
        IntStream.range(0, variables.size()).filter(variables::isInteger).toArray(),
        true,
        "");
  }

  /** How many of some candidates a neighbourhood frees. */
  static int count(int[] candidates, double freePart) {
    return Math.min(candidates.length, Math.max(2, (int) Math.ceil(freePart * candidates.length)));
  }

  /** Fixes a variable at its value in a solution, unless that is only enclosed. */
  static void keep(int variable, Candidate solution, Restriction restriction) {
    Witness.Value value = solution.exact().get(variable);
    if (value.isExact()) {
      restriction.fix(variable, value.low());
    }
  }

  Neighbourhood around(Selections.Kind kind) {
    return new Neighbourhood() {
      @Override
      public String name() {
        return "LNS " + kind.name() + suffix;
      }

      @Override
      public boolean isReady() {
        return context.best() != null;
      }

      @Override
      public Restriction draw(double freePart) {
        BitSet free = kind.rule().choose(decisions, count(decisions, freePart));
        Candidate best = requireNonNull(context.best());
        Restriction restriction = new Restriction(context.problem());
        for (int j : decisions) {
          if (!free.get(j)) {
            keep(j, best, restriction);
          }
        }
        return restriction;
      }
    };
  }
}
