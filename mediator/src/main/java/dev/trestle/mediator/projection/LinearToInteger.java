package dev.trestle.mediator.projection;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;

/**
 * R to FD: a comparison whose variables are all bridged, scaled to integers and rounded inward.
 * Loose bridges widen it by their tolerance.
 */
final class LinearToInteger implements Rule<RealVariable> {
  @Override
  public Result project(Fact<RealVariable> fact, Projector projector) {
    if (!(fact instanceof Fact.Linear<RealVariable> linear)) {
      return Result.SKIPPED;
    }
    LinearForm<RealVariable> form = RealStore.simplify(linear.form());
    LinearForm.Builder<IntVariable> builder =
        new LinearForm.Builder<IntVariable>().add(form.constant());
    Rational slack = Rational.ZERO;
    for (LinearForm.Addend<RealVariable> addend : form.addends()) {
      Bridges.Nearby nearby = projector.bridges().nearestOf(addend.variable());
      if (nearby == null) {
        return Result.SKIPPED;
      }
      builder.add(nearby.integer(), addend.coefficient());
      slack = slack.add(addend.coefficient().abs().multiply(nearby.tolerance()));
    }
    LinearForm<IntVariable> mate = builder.build();
    return Result.projectedIf(
        slack.signum() == 0
            ? exactly(mate, linear.relation(), projector)
            : widened(mate, linear.relation(), slack, projector));
  }

  private static boolean exactly(
      LinearForm<IntVariable> mate, Relation relation, Projector projector) {
    if (!projector.mateInIntegers(mate, relation)) {
      return false;
    }
    boolean inequality = relation != Relation.EQ && relation != Relation.NE;
    if (!inequality
        || mate.size() < 2
        || (!relation.isStrict() && mate.primitive().constant().isInteger())) {
      return true;
    }
    // Rounding has tightened the constraint, so it is worth sending back.
    Linears.Normal rounded = Linears.Normal.of(mate, relation);
    return projector.mateInReals(projector.bridges().twin(rounded.form()), rounded.relation());
  }

  private static boolean widened(
      LinearForm<IntVariable> mate, Relation relation, Rational slack, Projector projector) {
    return (relation.holds(1)
            || projector.mateInIntegers(
                mate.plus(slack.negate()), relation.isStrict() ? Relation.LT : Relation.LE))
        && (relation.holds(-1)
            || projector.mateInIntegers(
                mate.plus(slack), relation.isStrict() ? Relation.GT : Relation.GE));
  }
}
