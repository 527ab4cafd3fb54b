package dev.trestle;

import dev.trestle.kernel.Refusal;
import dev.trestle.mediator.global.AllDifferent;
import dev.trestle.mediator.global.Global;
import dev.trestle.mediator.global.GlobalDefinition;
import java.util.List;

/** Constraints on whole lists of integers, each with a filtering algorithm of its own. */
public final class Globals {
  private Globals() {}

  /** Returns the constraint that no two are equal. It prunes little, at next to no cost. */
  public static Constraint allDifferent(List<? extends IntExpr> values) {
    return global(new AllDifferent(), List.of(values));
  }

  private static Constraint global(
      GlobalDefinition definition, List<List<? extends IntExpr>> rows) {
    List<List<Operand>> operands = rows.stream().map(IntExpr::operands).toList();
    try {
      Global global = Global.of(definition, operands.stream().map(Operand::nodes).toList());
      return new Constraint(
          Operand.derived(global, operands.stream().flatMap(List::stream).toList()));
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }
}
