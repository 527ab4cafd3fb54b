package dev.trestle.real.nlp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Power;
import java.util.List;
import org.junit.jupiter.api.Test;

class InteriorPointTest {
  private static Estimate minimum(NonlinearProgram program, double... start) {
    Estimate estimate =
        new InteriorPoint(program, false, Limits.none()).minimize(program.box(), start, 1e-13);
    assertTrue(estimate.error() < 1e-12, "the error is " + estimate.error());
    return estimate;
  }

  /** Wächter and Biegler (2000) show that Newton steps alone never reach its solutions. */
  @Test
  void restorationLeadsOutOfStepsThatStallAtABound() {
    ProgramBuilder builder = new ProgramBuilder();
    LinearForm<Expression> x = builder.newVariable(false);
    LinearForm<Expression> y = builder.newVariable(false);
    LinearForm<Expression> z = builder.newVariable(false);
    builder.require(y, Relation.GE);
    builder.require(z, Relation.GE);
    builder.require(builder.power(x, 2).minus(y).plus(Rational.ONE), Relation.EQ);
    builder.require(x.minus(z).plus(Rational.of(-1)), Relation.EQ);
    assertEquals(1, minimum(builder.build(x, List.of()), -3, 1, 1).objective(), 1e-10);
  }

  @Test
  void itReachesTheLastDigitsWhereBoundsAndRowsAreActive() {
    ProgramBuilder builder = new ProgramBuilder();
    LinearForm<Expression> x = builder.newVariable(false);
    LinearForm<Expression> y = builder.newVariable(false);
    builder.require(x.plus(Rational.of(-3)), Relation.GE);
    builder.require(
        builder.apply(Elementary.LN, x).plus(builder.apply(Elementary.LN, y)), Relation.GE);
    assertEquals(
        3 + 1 / 3.0, minimum(builder.build(x.plus(y), List.of()), 5, 5).objective(), 1e-11);
  }

  @Test
  void itMayStartAtTheTipOfANorm() {
    ProgramBuilder builder = new ProgramBuilder();
    LinearForm<Expression> x = builder.newVariable(false);
    LinearForm<Expression> y = builder.newVariable(false);
    LinearForm<Expression> norm =
        builder.apply(Power.SQUARE_ROOT, builder.power(x, 2).plus(builder.power(y, 2)));
    builder.require(norm.plus(Rational.of(-1)), Relation.LE);
    assertEquals(
        -Math.sqrt(5),
        minimum(builder.build(x.plus(y, Rational.of(2)), List.of()), 0, 0).objective(),
        1e-10);
  }
}
