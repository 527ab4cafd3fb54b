package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Views.variableIndex;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The objective to minimise: a view, and a sum of terms with positive weights that is a lower bound
 * on it. Core-guided search and the LP relaxation need that sum, which is found by substituting the
 * equations that define the view.
 */
public final class ObjectiveSum {
  private static final int MAX_TERMS = 100_000;

  public final int view;
  public final int[] terms;
  public final long[] weights;
  public final long constant;

  /** The indices of the variables that were replaced, each before its parts. */
  public final Set<Integer> expanded = new LinkedHashSet<>();

  /** Replaces the variable by its definition, and the parts of that by theirs. */
  public ObjectiveSum(Presolved presolve, int view) {
    this.view = view;
    EventLog log = presolve.learner().log();
    Map<Integer, List<Inequality>> definitions = definitions(presolve.equations(), log);
    if (!definitions.containsKey(view) && !log.isCell(view)) {
      List<Inequality> bounds =
          presolve.inequalities().stream()
              .filter(row -> row.guard() == Literals.TRUE && weightOf(row, opposite(view)) > 0)
              .toList();
      if (bounds.size() == 1 && weightOf(bounds.get(0), opposite(view)) == 1) {
        definitions.put(view, bounds);
      }
    }
    Terms sum = new Terms(log);
    Deque<long[]> waiting = new ArrayDeque<>(List.of(new long[] {view, 1}));
    double magnitude = 0;
    while (!waiting.isEmpty()) {
      int term = (int) waiting.element()[0];
      long weight = waiting.remove()[1];
      Inequality row =
          definitions.getOrDefault(term, List.of()).stream()
              .filter(
                  candidate ->
                      Arrays.stream(candidate.terms())
                          .noneMatch(other -> expanded.contains(variableIndex(other))))
              .max(Comparator.comparingInt(Inequality::size))
              .orElse(null);
      double size = row == null ? 0 : (double) weight * magnitude(row, log);
      if (row == null
          || waiting.size() > MAX_TERMS
          || magnitude + size > (double) IntVariable.LIMIT / 4) {
        sum.plusTerm(weight, term);
        continue;
      }
      magnitude += size;
      expanded.add(variableIndex(term));
      sum.plus(Math.multiplyExact(-weight, row.limit()));
      for (int i = 0; i < row.size(); i++) {
        if (row.terms()[i] != opposite(term)) {
          waiting.add(new long[] {row.terms()[i], Math.multiplyExact(weight, row.weights()[i])});
        }
      }
    }
    Inequality total = sum.atMostZero();
    terms = total.terms();
    weights = total.weights();
    constant = -total.limit();
  }

  /**
   * For each view, the halves of equations that bound it from below, and in which it is the widest
   * term.
   */
  private static Map<Integer, List<Inequality>> definitions(
      List<Inequality> equations, EventLog log) {
    Map<Integer, List<Inequality>> definitions = new HashMap<>();
    for (Inequality half : equations) {
      int widest = -1;
      long greatest = 0;
      for (int i = 0; i < half.size(); i++) {
        int term = half.terms()[i];
        long span = Inequality.greatest(log, term) - Inequality.least(log, term);
        if (!isLiteral(term) && half.weights()[i] == 1 && span >= greatest) {
          widest = term;
          greatest = span;
        }
      }
      if (widest >= 0) {
        Inequality above = half.negation(Literals.TRUE);
        definitions.computeIfAbsent(opposite(widest), unused -> new ArrayList<>()).add(half);
        definitions
            .computeIfAbsent(widest, unused -> new ArrayList<>())
            .add(new Inequality(Literals.TRUE, above.terms(), above.weights(), above.limit() + 1));
      }
    }
    return definitions;
  }

  private static long weightOf(Inequality row, int term) {
    for (int i = 0; i < row.size(); i++) {
      if (row.terms()[i] == term) {
        return row.weights()[i];
      }
    }
    return 0;
  }

  private static double magnitude(Inequality row, EventLog log) {
    double magnitude = Math.abs((double) row.limit());
    for (int i = 0; i < row.size(); i++) {
      int term = row.terms()[i];
      magnitude +=
          (double) row.weights()[i]
              * (double) Math.max(-Inequality.least(log, term), Inequality.greatest(log, term));
    }
    return magnitude;
  }
}
