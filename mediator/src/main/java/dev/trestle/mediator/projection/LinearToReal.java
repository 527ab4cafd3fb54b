package dev.trestle.mediator.projection;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.kernel.Relation;

/** FD to R: a comparison of sums crosses as it is, with new bridges for its variables. */
final class LinearToReal implements Rule<IntVariable> {
  @Override
  public Result project(Fact<IntVariable> fact, Projector projector) {
    if (!(fact instanceof Fact.Linear<IntVariable> linear)) {
      return Result.SKIPPED;
    }
    Bridges bridges = projector.bridges();
    // A disequality cannot tighten a relaxation, so it is not worth a new bridge.
    if (linear.relation() == Relation.NE
        && !linear.variables().stream().allMatch(x -> x.isFixed() || bridges.twinOf(x) != null)) {
      return Result.SKIPPED;
    }
    Linears.Normal normal = Linears.Normal.of(linear.form(), linear.relation());
    return Result.projectedIf(
        projector.mateInReals(bridges.twin(normal.form()), normal.relation()));
  }
}
