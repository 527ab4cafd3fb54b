package dev.trestle.real.lp;

import java.util.Arrays;

/**
 * The LP side of strong branching: tries narrower bounds from an optimal basis, and restores that
 * basis after each try.
 */
public final class Prober {
  private final FloatSimplex simplex;
  private final Vertex lp;
  private final DualSimplex dual;
  private final double[][] live;
  private final double[][] saved;
  private final byte[] ways;
  private int updates;
  private double objective;

  Prober(FloatSimplex simplex, Vertex lp, DualSimplex dual) {
    this.simplex = simplex;
    this.lp = lp;
    this.dual = dual;
    live = new double[][] {lp.x, lp.reduced, lp.duals, lp.cost, dual.weights};
    saved = new double[live.length][];
    Arrays.setAll(saved, k -> new double[live[k].length]);
    ways = new byte[lp.ways.length];
  }

  /** Takes the present basis as the one to come back to, with room for so many steps from it. */
  void start(int steps) {
    if (lp.basis.room() < steps || lp.basis.updates() > steps) {
      lp.basis.refactor();
      dual.restart();
    }
    updates = lp.basis.updates();
    objective = lp.objective;
    copy(live, saved);
    System.arraycopy(lp.ways, 0, ways, 0, ways.length);
  }

  private void copy(double[][] from, double[][] to) {
    for (int k = 0; k < from.length; k++) {
      System.arraycopy(from[k], 0, to[k], 0, from[k].length);
    }
    lp.work += 2L * ways.length;
  }

  /**
   * Estimates the objective with a basic integer column within narrower bounds. Infinity means that
   * it is safely above the cutoff.
   */
  public double probe(int j, double low, double high, double cutoff, int steps) {
    double oldLow = simplex.lower(j);
    double oldHigh = simplex.upper(j);
    boolean shifted = dual.shifted;
    simplex.setBounds(j, Math.max(low, oldLow), Math.min(high, oldHigh));
    dual.keepsFactors = true;
    dual.resume();
    Ending ending = dual.run(simplex.stoppingPoint(cutoff), steps);
    dual.keepsFactors = false;
    double estimate = simplex.objective();
    if (ending == Ending.INFEASIBLE) {
      estimate =
          simplex.safeInfeasibility() > 0
              ? Double.POSITIVE_INFINITY
              : Math.min(cutoff, estimate + 1 + Math.abs(estimate));
    } else if (estimate > cutoff && simplex.safeBound() > cutoff) {
      estimate = Double.POSITIVE_INFINITY;
    }
    lp.basis.rollBack(updates);
    copy(saved, live);
    System.arraycopy(ways, 0, lp.ways, 0, ways.length);
    simplex.setBounds(j, oldLow, oldHigh);
    lp.objective = objective;
    dual.shifted = shifted;
    return estimate;
  }
}
