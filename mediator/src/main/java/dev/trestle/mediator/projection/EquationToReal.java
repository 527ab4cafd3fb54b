package dev.trestle.mediator.projection;

import dev.trestle.fd.IntVariable;
import dev.trestle.model.expr.Operation;
import dev.trestle.real.RealVariable;

/**
 * FD to R: a product or a power crosses as it is. A magnitude, minimum or maximum crosses as its
 * linear bounds, and becomes exact once the sign or order is known.
 */
final class EquationToReal implements Rule<IntVariable> {
  /** Beyond this, the power of any base but 0, 1 and -1 is out of the range of intervals. */
  private static final int MAX_EXPONENT = Double.MAX_EXPONENT;

  @Override
  public Result project(Fact<IntVariable> fact, Projector projector) {
    if (!(fact instanceof Fact.Equation<IntVariable> equation)) {
      return Result.SKIPPED;
    }
    boolean power =
        equation.operation() == Operation.INT_POWER
            && equation.y().isFixed()
            && Math.abs(equation.y().min()) <= MAX_EXPONENT;
    if (!power && !Fact.Equation.SHARED.contains(equation.operation())) {
      return Result.SKIPPED;
    }
    Bridges bridges = projector.bridges();
    Fact.Equation<RealVariable> mate =
        new Fact.Equation<>(
            power ? Operation.REAL_POWER : equation.operation(),
            bridges.twin(equation.x()),
            bridges.twin(equation.y()),
            bridges.twin(equation.result()));
    return Result.projectedIf(projector.mateInReals(mate));
  }
}
