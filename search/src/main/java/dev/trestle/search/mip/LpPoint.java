package dev.trestle.search.mip;

import dev.trestle.search.lp.LpPropagator;
import java.util.Arrays;

/** A copy of an optimum of the LP relaxation, which heuristics start from. */
final class LpPoint {
  private final double[] values;
  private final double[] reducedCosts;

  /** Copies the last optimum. */
  LpPoint(LpPropagator relaxation) {
    values = relaxation.point.clone();
    reducedCosts = new double[values.length];
    Arrays.setAll(reducedCosts, relaxation.lp.simplex()::reducedCost);
  }

  double value(int column) {
    return values[column];
  }

  /** Its magnitude. */
  double reducedCost(int column) {
    return reducedCosts[column];
  }
}
