package dev.trestle.real.search;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.LinearConstraint;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.relaxation.Relaxation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A lower bound on a linear form, from the linear constraints of the store and linear relaxations
 * of the others.
 *
 * @param bound safe; infinite if there is no solution, and minus infinity if nothing is known
 * @param point where the relaxation is least, for the variables that the store has
 */
public record LowerBound(double bound, Map<RealVariable, Rational> point) {
  /** A value of the relaxation this near a whole number is taken to be it. */
  private static final double NEARLY_WHOLE = 1e-9;

  /**
   * With more variables than this, the long fractions of envelopes would swamp the exact simplex.
   */
  private static final int MOST_EXACT = 16;

  private static final LowerBound REFUTED = new LowerBound(Double.POSITIVE_INFINITY, Map.of());

  /** Works in whichever arithmetic suits the size. Leaves the store as it was. */
  public static LowerBound of(RealStore store, LinearForm<RealVariable> objective) {
    store.engine().limits().check();
    return store.variables().size() <= MOST_EXACT
            || store.pending().isEmpty()
            || store.delaysNonlinear()
        ? exactly(store, objective)
        : roughly(store, objective);
  }

  private static LowerBound exactly(RealStore store, LinearForm<RealVariable> objective) {
    List<RealVariable> variables = store.variables().snapshot();
    return store
        .engine()
        .tentatively(
            () -> {
              if (!store.delaysNonlinear() && !Contraction.relax(store)) {
                return REFUTED;
              }
              Rational infimum = store.infimum(objective);
              Map<RealVariable, Rational> point = new HashMap<>();
              variables.forEach(variable -> point.put(variable, variable.currentValue()));
              return new LowerBound(
                  infimum == null ? Double.NEGATIVE_INFINITY : Interval.enclosing(infimum).low(),
                  point);
            });
  }

  private static LowerBound roughly(RealStore store, LinearForm<RealVariable> objective) {
    List<LinearConstraint> envelopes = new ArrayList<>();
    store
        .pending()
        .forEach(
            constraint ->
                constraint.relax(
                    (form, relation) -> envelopes.add(new LinearConstraint(form, relation))));
    Relaxation relaxation = Relaxation.of(store, envelopes, objective);
    if (relaxation == null) {
      return exactly(store, objective);
    }
    for (RealVariable variable : store.variables()) {
      relaxation.restrict(variable, variable.interval().low(), variable.interval().high());
    }
    Relaxation.Result result = relaxation.solve(Double.POSITIVE_INFINITY);
    if (result == Relaxation.Result.PRUNED) {
      return REFUTED;
    }
    Map<RealVariable, Rational> point = new HashMap<>();
    for (RealVariable variable : store.variables()) {
      double value =
          result == Relaxation.Result.SOLVED
              ? relaxation.value(variable)
              : variable.interval().middle();
      boolean isWhole = Math.abs(value - Math.rint(value)) < NEARLY_WHOLE && Math.abs(value) > 0.5;
      point.put(
          variable,
          Double.isFinite(value)
              ? Rounding.exactly(isWhole ? Math.rint(value) : value)
              : Rational.ZERO);
    }
    return new LowerBound(relaxation.safeBound(), point);
  }
}
