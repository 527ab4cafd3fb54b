package dev.trestle.search.flatten;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.problem.Booleans;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Tracks in which directions the constraints push each variable that stands for a term.
 *
 * <p>Where a low value helps, the variable must be kept from lying below its term; where a high one
 * helps, from lying above. A half that nothing asks for is left out (Plaisted and Greenbaum, 1986).
 * That is exact: in any solution, giving each such variable the value of its term moves it only in
 * a direction that hurts no constraint and raises no cost.
 */
final class Demands {
  /** What ties a variable to its term. */
  @FunctionalInterface
  interface Tie {
    /** Is called once for each direction in which the variable is first pushed. */
    void pushed(boolean high);
  }

  private final Map<Integer, Tie> ties = new HashMap<>();

  // Both by literal: the positive one stands for a push upward.
  private final IntList pending = new IntList();
  private int[] counts = {};

  void tie(int variable, Tie tie) {
    assert !isPushed(variable, true) && !isPushed(variable, false);
    ties.put(variable, tie);
  }

  /** Says that it helps a constraint if a literal is true. */
  void want(int literal) {
    if (Booleans.isConstant(literal)) {
      return;
    }
    if (literal >= counts.length) {
      counts = Arrays.copyOf(counts, 2 * literal + 2);
    }
    if (counts[literal]++ == 0) {
      pending.add(literal);
    }
  }

  void push(int variable, boolean high) {
    want(Booleans.literal(variable, high));
  }

  /** Says that it helps a constraint if a form is high, or if it is low. */
  void push(LinearForm<Unknown> form, boolean high) {
    for (int k = 0; k < form.size(); k++) {
      push(form.variable(k).index(), form.coefficient(k).signum() > 0 == high);
    }
  }

  void pushBothWays(LinearForm<Unknown> form) {
    push(form, false);
    push(form, true);
  }

  /** Pushes a form as {@code form relation 0} does. */
  void push(LinearForm<Unknown> form, Relation relation) {
    if (relation == Relation.EQ || relation == Relation.NE) {
      pushBothWays(form);
    } else {
      push(form, relation.holds(1));
    }
  }

  boolean isPushed(int variable, boolean high) {
    return count(Booleans.literal(variable, high)) > 0;
  }

  /** How many constraints a literal helps. */
  int count(int literal) {
    return literal < counts.length ? counts[literal] : 0;
  }

  /** Runs the ties, which may push further variables, until all have had their turn. */
  void settle(Limits limits) {
    for (int k = 0; k < pending.size(); k++) {
      Tie tie = ties.get(Booleans.variableOf(pending.get(k)));
      if (tie != null) {
        limits.check();
        tie.pushed(Booleans.isPositive(pending.get(k)));
      }
    }
    pending.clear();
  }
}
