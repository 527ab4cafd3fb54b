package dev.trestle.search.task;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Posted;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.real.search.Witness;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks a solution against the formulas as they were posted. It uses their definitions alone, so
 * no fault in flattening, projection or a propagator can pass a violated formula off as proved.
 */
public final class SolutionCheck {
  private SolutionCheck() {}

  /**
   * Whether the solution may be called proved. One that fails shows a fault in a solver: tests stop
   * there, and users get a conditional answer.
   */
  public static boolean confirms(Mediator mediator, Witness witness) {
    Posted violated = firstViolated(mediator, witness);
    assert violated == null : "the solvers' solution violates a formula from " + violated.origin();
    return violated == null;
  }

  /** The same for formulas at values that may be enclosures. */
  public static boolean admits(List<TermNode> formulas, Evaluation evaluation, Limits limits) {
    for (TermNode formula : formulas) {
      limits.check();
      boolean violated = evaluation.of(formula) == Compound.FALSE;
      assert !violated : "the solvers' solution violates a formula";
      if (violated) {
        return false;
      }
    }
    return true;
  }

  /** The same for formulas at exact values. */
  public static boolean confirms(List<TermNode> formulas, Evaluation evaluation, Limits limits) {
    boolean holds = true;
    for (int i = 0; holds && i < formulas.size(); i++) {
      limits.check();
      holds = evaluation.of(formulas.get(i)) == Compound.TRUE;
      assert holds : "the solvers' solution violates formula " + i;
    }
    return holds;
  }

  /**
   * The oldest formula that is false at the solution, or null. At fractions the test is exact. At
   * an enclosure it finds what is false throughout: that an equation has a root there is beyond
   * evaluation, and rests on Krawczyk's test.
   */
  static @Nullable Posted firstViolated(Mediator mediator, Witness witness) {
    Evaluation evaluation = Evaluation.enclosing(unknown -> mediator.valueIn(witness, unknown));
    for (Posted posted : mediator.log()) {
      mediator.engine().limits().check();
      if (evaluation.of(posted.formula()) == Compound.FALSE) {
        return posted;
      }
    }
    return null;
  }
}
