package dev.trestle.search.flatten;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ProblemBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Holds the clauses and the guarded rows until all are known, and then removes the literals that
 * only pass a guard on. So {@code a -> n} and {@code n -> row}, where nothing else wants the name
 * {@code n}, become {@code a -> row}.
 */
final class GuardedParts {
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Implication(int guard, int[] options) {}

  private record Comparing(LinearForm<Unknown> form, Relation relation) {}

  private final List<Implication> clauses = new ArrayList<>();

  /** The comparison that each variable names. */
  private final Map<Integer, Comparing> comparisons = new LinkedHashMap<>();

  private final BitSet names = new BitSet();
  private final BitSet pinned = new BitSet();

  /** For the literal of a name that has gone, the literal that takes its place. */
  private final Map<Integer, Integer> replacements = new HashMap<>();

  void addName(int variable) {
    names.set(variable);
  }

  /** Says that a name must stay, since a formula mentions it. Returns whether that is news. */
  boolean pin(int variable) {
    boolean isNews = !pinned.get(variable);
    pinned.set(variable);
    return isNews;
  }

  /** One of some literals holds if the guard does, which is TRUE or the literal of a name. */
  void addClause(int guard, int[] options) {
    clauses.add(new Implication(guard, options));
  }

  /** The variable of a literal names {@code form relation 0}. */
  void addRow(int guard, LinearForm<Unknown> form, Relation relation) {
    comparisons.put(Booleans.variableOf(guard), new Comparing(form, relation));
  }

  void addTo(ProblemBuilder problem, Demands demands) {
    List<Implication> left = new ArrayList<>();
    for (Implication clause : clauses) {
      if (!passesOn(clause, demands)) {
        left.add(clause);
      }
    }
    for (Implication clause : left) {
      int[] literals = Arrays.copyOf(clause.options, clause.options.length + 1);
      literals[clause.options.length] = Booleans.negate(replaced(clause.guard));
      problem.addClause(literals);
    }
    comparisons.forEach(
        (variable, row) -> {
          for (boolean truth : new boolean[] {true, false}) {
            int guard = Booleans.literal(variable, truth);
            if (demands.count(guard) > 0) {
              problem.addRow(
                  replaced(guard),
                  row.form,
                  truth ? row.relation : row.relation.negated(),
                  replaced(guard) == guard);
            }
          }
        });
  }

  /** Replaces a name if this clause is all that wants it, and has one other literal. */
  private boolean passesOn(Implication clause, Demands demands) {
    int[] options = clause.options;
    if (options.length == 1) {
      return replace(options[0], clause.guard, demands);
    }
    if (options.length != 2 || clause.guard != Booleans.TRUE) {
      return false;
    }
    return (!isName(options[0]) && replace(options[1], Booleans.negate(options[0]), demands))
        || (!isName(options[1]) && replace(options[0], Booleans.negate(options[1]), demands));
  }

  private boolean isName(int literal) {
    return !Booleans.isConstant(literal) && names.get(Booleans.variableOf(literal));
  }

  /** The premise is a plain literal, or names a formula around this one. So there is no cycle. */
  private boolean replace(int literal, int premise, Demands demands) {
    boolean mayGo =
        isName(literal)
            && !pinned.get(Booleans.variableOf(literal))
            && demands.count(literal) == 1
            && demands.count(Booleans.negate(literal)) == 0;
    if (mayGo) {
      // The clause that wants a name comes before those that the name guards.
      replacements.put(literal, replaced(premise));
    }
    return mayGo;
  }

  private int replaced(int literal) {
    return replacements.getOrDefault(literal, literal);
  }
}
