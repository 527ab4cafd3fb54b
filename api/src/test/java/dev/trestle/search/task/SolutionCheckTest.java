package dev.trestle.search.task;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Shows the check solutions that no sound solver would. */
class SolutionCheckTest {
  private final Mediator mediator = new Mediator(Settings.DEFAULT, Limits.none());
  private final Unknown x = mediator.newUnknown(Sort.REAL);

  private static TermNode apply(Operation operation, TermNode... operands) {
    return Exprs.apply(operation, Sort.REAL, operands);
  }

  private static TermNode compare(TermNode left, Relation relation, long right) {
    return Formulas.compare(Sort.REAL, left, relation, Numeral.of(right));
  }

  private boolean passes(TermNode formula, double low, double high) {
    Witness witness =
        new Witness(Verdict.PROVED, List.of(Witness.Value.within(new Interval(low, high))));
    return mediator
        .engine()
        .tentatively(
            () -> {
              assertTrue(mediator.post(formula));
              return SolutionCheck.firstViolated(mediator, witness) == null;
            });
  }

  @Test
  void aFractionIsJudgedExactly() {
    TermNode formula =
        compare(apply(Operation.MAX, x, apply(Operation.TIMES, x, x)), Relation.LT, 4);
    assertTrue(passes(formula, Math.nextUp(-2.0), Math.nextUp(-2.0)));
    assertFalse(passes(formula, -2, -2));
  }

  @Test
  void anEnclosureFailsIfItIsFalseThroughout() {
    TermNode formula = compare(apply(Operation.TIMES, x, x), Relation.EQ, 2);
    assertTrue(passes(formula, 1.414, 1.415));
    assertFalse(passes(formula, 1.415, 1.416));
  }

  @Test
  void aComparisonOfSomethingUndefinedIsFalse() {
    TermNode quotient = apply(Operation.DIVIDE, Numeral.of(1), x);
    TermNode formula = compare(apply(Operation.MAX, quotient, Numeral.of(1)), Relation.GE, 0);
    assertFalse(passes(formula, 0, 0));
    assertTrue(passes(Formulas.not(formula), 0, 0));
    assertFalse(passes(compare(apply(Operation.LN, x), Relation.LE, 9), -2, -1));
    TermNode power = apply(Operation.REAL_POWER, Numeral.of(-2), x);
    assertFalse(passes(compare(power, Relation.LE, 9), 0.4, 0.6));
  }

  @Test
  void aValueTooLongToComputeIsEnclosed() {
    TermNode power = x;
    for (int i = 0; i < 5000; i++) {
      power = apply(Operation.TIMES, power, power);
    }
    Evaluation evaluation =
        Evaluation.enclosing(unknown -> Witness.Value.exactly(Rational.of(2, 3)));
    assertEquals(Compound.TRUE, evaluation.of(compare(power, Relation.LT, 1)));
    TermNode huge = apply(Operation.REAL_POWER, x, Numeral.of(1_000_000_000_000L));
    assertEquals(Compound.FALSE, evaluation.of(compare(huge, Relation.GT, 1)));
  }
}
