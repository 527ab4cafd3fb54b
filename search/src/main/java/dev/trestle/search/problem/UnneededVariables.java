package dev.trestle.search.problem;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Fixes the variables that no open constraint needs: pure literals, such as guards that nothing
 * wants true, and variables that no constraint mentions at all. That never loses an optimum.
 */
final class UnneededVariables {
  private final Problem problem;
  private final Variables variables;
  private final ConstraintGraph graph;
  private final FixingPropagation domains;

  /** The variables that something besides the constraints depends on. */
  private final BitSet held = new BitSet();

  /** The sign of each variable's cost. */
  private final int[] signs;

  UnneededVariables(Problem problem, FixingPropagation domains) {
    this.problem = problem;
    this.domains = domains;
    variables = problem.variables();
    graph = problem.graph();
    signs = new int[variables.size()];
    LinearForm<Unknown> objective = problem.objective();
    for (int k = 0; objective != null && k < objective.size(); k++) {
      signs[objective.variable(k).index()] = objective.coefficient(k).signum();
    }
  }

  void fix(Restriction restriction) {
    restriction.rows.forEach(row -> row.variables().forEach(unknown -> held.set(unknown.index())));
    TermNode nonlinear = problem.nonlinearCost();
    if (nonlinear != null) {
      Graphs.unknowns(nonlinear).forEach(unknown -> held.set(unknown.index()));
    }
    for (int j = 0; j < signs.length; j++) {
      if (domains.value(j) == null && (variables.tested(j) >= 0 || variables.isKept(j))) {
        held.set(j);
        held.set(variables.tested(j) < 0 ? j : variables.tested(j));
      }
    }
    for (int j = held.nextClearBit(0); j < signs.length; j = held.nextClearBit(j + 1)) {
      if (domains.value(j) == null && signs[j] == 0 && variables.isBoolean(j)) {
        fixIfPure(j);
      }
    }
    for (int j = held.nextClearBit(0); j < signs.length; j = held.nextClearBit(j + 1)) {
      if (domains.value(j) == null && isUnmentioned(j)) {
        domains.settle(j, signs[j] == 0 ? simplest(j) : domains.range(j).end(-signs[j]));
      }
    }
  }

  private boolean isUnmentioned(int j) {
    for (int constraint : graph.constraintsOf(j)) {
      if (!domains.isDone(constraint)) {
        return false;
      }
    }
    return true;
  }

  private Rational simplest(int j) {
    IntegerSet values = domains.valuesWithHoles(j);
    return values == null
        ? domains.range(j).simplest()
        : values.nearest(Endpoint.ZERO).toRational();
  }

  /** Makes a literal true if that alone satisfies every open constraint on its variable. */
  private void fixIfPure(int j) {
    int pure = Booleans.FALSE;
    for (int constraint : graph.constraintsOf(j)) {
      if (!domains.isDone(constraint)) {
        int satisfying = satisfying(constraint, j);
        if (satisfying == Booleans.FALSE || satisfying == Booleans.negate(pure)) {
          return;
        }
        pure = satisfying;
      }
    }
    if (pure != Booleans.FALSE) {
      domains.settle(j, Rational.of(Booleans.valueOf(pure)));
      Arrays.stream(graph.constraintsOf(j)).forEach(domains::markDone);
    }
  }

  /** The literal of a variable that satisfies a constraint by itself, or FALSE if none does. */
  private int satisfying(int constraint, int j) {
    if (constraint < graph.firstClause()) {
      int guard = problem.rows().guard(constraint);
      return Booleans.variableOf(guard) == j ? Booleans.negate(guard) : Booleans.FALSE;
    }
    ClauseList clauses = problem.clauses();
    int c = constraint - graph.firstClause();
    if (c >= clauses.size()) {
      return Booleans.FALSE;
    }
    for (int k = clauses.start(c); k < clauses.end(c); k++) {
      if (Booleans.variableOf(clauses.literal(k)) == j) {
        return clauses.literal(k);
      }
    }
    return Booleans.FALSE;
  }
}
