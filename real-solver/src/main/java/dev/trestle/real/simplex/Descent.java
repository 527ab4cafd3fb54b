package dev.trestle.real.simplex;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import org.jspecify.annotations.Nullable;

/**
 * The primal simplex, from a feasible assignment. It works on the region that {@link Simplex} has
 * shrunk by an infinitesimal, so the standard part of its optimum is the infimum.
 */
final class Descent {
  /** After this many steps without progress, Bland's rule takes over until there is some. */
  private static final int STALLS_BEFORE_BLAND = 30;

  private final Tableau tableau;
  private final Limits limits;
  private int stalls;

  Descent(Tableau tableau, Limits limits) {
    this.tableau = tableau;
    this.limits = limits;
  }

  @Nullable Rational minimize(LinearForm<? extends Column> objective) {
    Column cost = new Column(Integer.MAX_VALUE);
    TableauRow row = tableau.define(cost, objective);
    try {
      for (int position = improving(row); position >= 0; position = improving(row)) {
        limits.check();
        if (!advance(row.columns[position], -row.coefficients[position].signum())) {
          return null;
        }
      }
      return cost.value.standard().add(objective.constant());
    } finally {
      tableau.undefine(cost);
    }
  }

  private int improving(TableauRow cost) {
    int best = -1;
    double steepest = -1;
    for (int i = 0; i < cost.size && (best < 0 || stalls < STALLS_BEFORE_BLAND); i++) {
      if (cost.columns[i].canMove(-cost.coefficients[i].signum())) {
        double slope = Math.abs(cost.coefficients[i].doubleValue());
        if (slope > steepest) {
          best = i;
          steepest = slope;
        }
      }
    }
    return best;
  }

  /** Moves a variable until something blocks it. Returns false if nothing does. */
  private boolean advance(Column entering, int direction) {
    DeltaRational own = entering.limit(direction);
    DeltaRational step = own == null ? null : own.minus(entering.value);
    TableauRow blocking = null;
    for (TableauRow row : entering.occurrences) {
      Rational rate = row.coefficientOf(entering);
      DeltaRational limit = row.basic.limit(direction * rate.signum());
      if (limit == null) {
        continue;
      }
      DeltaRational allowed = limit.minus(row.basic.value).divide(rate);
      int order = step == null ? -1 : direction * allowed.compareTo(step);
      if (order < 0
          || (order == 0 && blocking != null && row.basic.index() < blocking.basic.index())) {
        step = allowed;
        blocking = row;
      }
    }
    if (step == null) {
      return false;
    }
    stalls = step.signum() == 0 ? stalls + 1 : 0;
    tableau.move(entering, step);
    if (blocking != null) {
      tableau.pivot(blocking, entering);
    }
    return true;
  }
}
