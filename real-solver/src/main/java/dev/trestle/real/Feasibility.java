package dev.trestle.real;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedList;
import dev.trestle.real.simplex.Simplex;

/**
 * The propagator that decides whether the linear constraints of the store are feasible. It runs the
 * exact simplex, and then tests the disequalities. The region is convex, so they can all hold
 * unless one of them fails on its whole affine hull (Lassez and McAloon, 1992).
 */
final class Feasibility extends Propagator {
  private final Simplex simplex;
  final TrailedList<LinearForm<RealVariable>> disequalities;
  private long testedAt = -1;

  Feasibility(Simplex simplex, Trail trail) {
    super(Priority.SIMPLEX);
    this.simplex = simplex;
    this.disequalities = new TrailedList<>(trail);
  }

  void addDisequality(LinearForm<RealVariable> form) {
    disequalities.add(form);
    testedAt = -1;
  }

  @Override
  protected void subscribe() {}

  @Override
  protected Outcome propagate() {
    if (!simplex.check()) {
      return Outcome.FAILED;
    }
    if (testedAt != simplex.fixings()) {
      testedAt = simplex.fixings();
      for (LinearForm<RealVariable> form : disequalities) {
        if (Simplex.signAtPoint(form) == 0 && Simplex.parametric(form).isConstant()) {
          return Outcome.FAILED;
        }
      }
    }
    return Outcome.FIXPOINT;
  }
}
