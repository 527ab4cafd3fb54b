package dev.trestle.mediator.projection;

import dev.trestle.fd.IntVariable;
import dev.trestle.model.expr.Operation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;

/** R to FD: a product, power, magnitude or extreme of integers is an integer, and gets a bridge. */
final class EquationToInteger implements Rule<RealVariable> {

  @Override
  public Result project(Fact<RealVariable> fact, Projector projector) {
    if (!(fact instanceof Fact.Equation<RealVariable> equation)) {
      return Result.SKIPPED;
    }
    Rational exponent =
        equation.operation() == Operation.REAL_POWER ? equation.y().fixedValue() : null;
    boolean power = exponent != null && exponent.signum() > 0;
    if (!(power || Fact.Equation.SHARED.contains(equation.operation()))
        || !isIntegral(equation.x(), projector)
        || !isIntegral(equation.y(), projector)) {
      return Result.SKIPPED;
    }
    Bridges bridges = projector.bridges();
    Fact.Equation<IntVariable> mate =
        new Fact.Equation<>(
            power ? Operation.INT_POWER : equation.operation(),
            bridges.integer(equation.x()),
            bridges.integer(equation.y()),
            bridges.integer(equation.result()));
    return Result.projectedIf(projector.mateInIntegers(mate));
  }

  private static boolean isIntegral(RealVariable real, Projector projector) {
    Rational value = real.fixedValue();
    return value != null ? value.isInteger() : projector.bridges().integerOf(real) != null;
  }
}
