package dev.trestle.real.search;

import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.nonlinear.Maximum;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Branches on which operand of each maximum is the greater. Both branches make it linear, so a
 * piecewise-linear problem falls into finitely many polyhedra, which the exact simplex decides.
 */
public final class Pieces implements Brancher {
  private final RealStore store;
  private final List<Nonlinear> constraints;

  /** Branches on the maxima among these constraints. */
  public Pieces(RealStore store, List<Nonlinear> constraints) {
    this.store = store;
    this.constraints = constraints;
  }

  /** Whether branching makes all of the constraints linear. */
  public static boolean cover(List<Nonlinear> constraints) {
    return constraints.stream().allMatch(Maximum.class::isInstance);
  }

  /** Whether a point of the linear relaxation satisfies every maximum. */
  public boolean holdAt(Function<RealVariable, Rational> point) {
    return constraints.stream()
        .noneMatch(
            constraint ->
                constraint instanceof Maximum maximum
                    && maximum.isActive()
                    && maximum.violation(point).signum() != 0);
  }

  @Override
  public @Nullable Choice choose() {
    return store.checkLinear() ? choose(RealVariable::currentValue) : Choice.deadEnd();
  }

  /** Takes the maximum that a relaxed point violates most, and that point's side of it first. */
  public @Nullable Choice choose(Function<RealVariable, Rational> point) {
    Maximum worst = null;
    Rational greatest = Rational.ZERO;
    for (Nonlinear constraint : constraints) {
      if (constraint instanceof Maximum maximum && maximum.isActive()) {
        Rational violation = maximum.violation(point);
        if (worst == null || violation.compareTo(greatest) > 0) {
          worst = maximum;
          greatest = violation;
        }
      }
    }
    if (worst == null) {
      return null;
    }
    RealVariable lead = worst.lead();
    Relation side = point.apply(lead).signum() >= 0 ? Relation.GE : Relation.LT;
    return Choice.on(
        lead,
        () -> store.assume(lead, side, Rational.ZERO),
        () -> store.assume(lead, side.negated(), Rational.ZERO));
  }
}
