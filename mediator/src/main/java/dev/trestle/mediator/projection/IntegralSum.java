package dev.trestle.mediator.projection;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;

/** R to FD: a real that an equation makes a whole-number combination of integers gets a bridge. */
final class IntegralSum implements Rule<RealVariable> {
  @Override
  public Result project(Fact<RealVariable> fact, Projector projector) {
    if (!(fact instanceof Fact.Linear<RealVariable> linear) || linear.relation() != Relation.EQ) {
      return Result.SKIPPED;
    }
    LinearForm<RealVariable> form = RealStore.simplify(linear.form());
    LinearForm.Addend<RealVariable> unbridged = null;
    for (LinearForm.Addend<RealVariable> addend : form.addends()) {
      if (projector.bridges().integerOf(addend.variable()) == null) {
        if (unbridged != null) {
          return Result.SKIPPED;
        }
        unbridged = addend;
      }
    }
    if (unbridged == null) {
      return Result.SKIPPED;
    }
    LinearForm<RealVariable> solved = form.times(Rational.ONE.divide(unbridged.coefficient()));
    if (!solved.constant().isInteger()
        || !solved.addends().stream().allMatch(addend -> addend.coefficient().isInteger())) {
      return Result.SKIPPED;
    }
    return Result.projectedIf(
        projector.mateInIntegers(
            solved.substitute(real -> LinearForm.of(projector.bridges().integer(real))),
            Relation.EQ));
  }
}
