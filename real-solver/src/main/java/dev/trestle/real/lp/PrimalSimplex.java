package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import java.util.Arrays;

/**
 * The primal simplex with Devex pricing and a two-pass ratio test (Harris, 1973). It finishes what
 * the dual simplex has solved with shifted costs.
 */
final class PrimalSimplex {
  /** Keeps a Devex weight from growing without bound after a small pivot. */
  private static final double MAX_WEIGHT = 1e12;

  /** A smaller entry of the entering column does not stop the step. */
  private static final double LEAST_PIVOT = 1e-9;

  /** After UNBOUNDED, the column that nothing stops. */
  int runaway;

  private final Vertex lp;
  private final PivotRow row;
  private final Engine engine;
  private final double[] weights;

  PrimalSimplex(Vertex lp, PivotRow row, Engine engine) {
    this.lp = lp;
    this.row = row;
    this.engine = engine;
    weights = new double[lp.x.length];
  }

  /** Starts from values that are within their bounds. */
  Ending run(int maxSteps) {
    lp.computeReducedCosts();
    Arrays.fill(weights, 1);
    for (int step = 0; step < maxSteps; step++) {
      int entering = steepest();
      if (entering < 0) {
        return Ending.OPTIMAL;
      }
      lp.check(engine.limits());
      if (!advance(entering)) {
        runaway = entering;
        return Ending.UNBOUNDED;
      }
    }
    return Ending.UNFINISHED;
  }

  private int steepest() {
    int best = -1;
    double greatest = 0;
    for (int j = 0; j < weights.length; j++) {
      if (lp.canImprove(j) && lp.reduced[j] * lp.reduced[j] > greatest * weights[j]) {
        best = j;
        greatest = lp.reduced[j] * lp.reduced[j] / weights[j];
      }
    }
    lp.work += 2L * weights.length;
    return best;
  }

  /** How far a basic value can go before it meets a bound. */
  private double room(int slot, double rate) {
    int j = lp.basis.columns[slot];
    return Math.max(0, rate > 0 ? lp.upper[j] - lp.x[j] : lp.x[j] - lp.lower[j]);
  }

  /** Moves a column until something stops it. Returns false if nothing does. */
  private boolean advance(int entering) {
    double direction = -Math.signum(lp.reduced[entering]);
    lp.computeColumn(entering);
    double range = lp.upper[entering] - lp.lower[entering];
    int slot = blocking(direction, range);
    if (slot < 0) {
      if (range == Double.POSITIVE_INFINITY) {
        return false;
      }
      lp.moveBasics(lp.column, direction * range);
      lp.put(entering, lp.restingPlace(entering, direction > 0));
      return true;
    }
    engine.statistics().countPivot();
    row.compute(slot);
    if (lp.pivotsAgree(slot, row.valueIn(entering))) {
      updateWeights(slot, entering);
      double bound = lp.restingPlace(lp.basis.columns[slot], direction * lp.column.value[slot] < 0);
      lp.exchange(row, slot, entering, bound);
      if (!lp.basis.isWorn()) {
        return true;
      }
    } else {
      weights[entering] *= 100;
    }
    lp.basis.refactor();
    for (int j = 0; j < weights.length; j++) {
      // Factoring may have dropped a column that depends on the others.
      if (lp.basis.slots[j] < 0 && lp.ways[j] == 0) {
        lp.put(j, lp.restingPlace(j, false));
      }
    }
    lp.computeValues();
    lp.computeReducedCosts();
    return true;
  }

  /** The largest pivot among the rows that block first, or -1 if none does within the range. */
  private int blocking(double direction, double range) {
    SparseVector column = lp.column;
    double limit = range;
    for (int k = 0; k < column.size; k++) {
      double rate = -direction * column.value[column.index[k]];
      if (Math.abs(rate) > LEAST_PIVOT) {
        limit =
            Math.min(
                limit,
                (room(column.index[k], rate) + Vertex.PRIMAL_TOLERANCE / 2) / Math.abs(rate));
      }
    }
    int best = -1;
    double largest = LEAST_PIVOT;
    for (int k = 0; limit < range && k < column.size; k++) {
      double rate = -direction * column.value[column.index[k]];
      if (Math.abs(rate) > largest && room(column.index[k], rate) / Math.abs(rate) <= limit) {
        best = column.index[k];
        largest = Math.abs(rate);
      }
    }
    return best;
  }

  private void updateWeights(int slot, int entering) {
    double pivot = lp.column.value[slot];
    double own = Math.min(MAX_WEIGHT, weights[entering] / (pivot * pivot));
    for (int k = 0; k < row.size; k++) {
      int j = row.columns[k];
      weights[j] = Math.max(weights[j], row.values[k] * row.values[k] * own);
    }
    weights[lp.basis.columns[slot]] = Math.max(1, own);
  }
}
