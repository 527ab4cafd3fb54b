package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import java.util.Arrays;

/**
 * The primal simplex with Devex pricing and a two-pass ratio test (Harris, 1973). It finishes what
 * the dual simplex has solved with shifted costs.
 */
final class PrimalSimplex {
  private static final double LEAST_PIVOT = 1e-9;

  /** After UNBOUNDED, the column that nothing stops. */
  int runaway;

  private final Vertex lp;
  private final Engine engine;
  private final double[] weights;

  PrimalSimplex(Vertex lp, Engine engine) {
    this.lp = lp;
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
      engine.limits().check();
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
      if (lp.reduced[j] * lp.reduced[j] > greatest * weights[j] && lp.canImprove(j)) {
        best = j;
        greatest = lp.reduced[j] * lp.reduced[j] / weights[j];
      }
    }
    return best;
  }

  /** How far a basic value can go before it meets a bound. */
  private double room(int position, double rate) {
    int j = lp.basis.columns[position];
    return Math.max(0, rate > 0 ? lp.upper[j] - lp.x[j] : lp.x[j] - lp.lower[j]);
  }

  /** Moves a column until something stops it. Returns false if nothing does. */
  private boolean advance(int entering) {
    double direction = -Math.signum(lp.reduced[entering]);
    lp.computeColumn(entering);
    double range = lp.upper[entering] - lp.lower[entering];
    int position = blocking(direction, range);
    if (position < 0) {
      if (range == Double.POSITIVE_INFINITY) {
        return false;
      }
      lp.moveBasics(lp.column, direction * range);
      lp.x[entering] = lp.restingPlace(entering, direction > 0);
      return true;
    }
    engine.statistics().countPivot();
    lp.computeRow(position);
    if (lp.pivotsAgree(position, entering)) {
      updateWeights(position, entering);
      double bound =
          lp.restingPlace(lp.basis.columns[position], direction * lp.column[position] < 0);
      if (lp.exchange(position, entering, bound)) {
        return true;
      }
    } else {
      weights[entering] *= 100;
      lp.basis.refactor();
    }
    lp.computeValues();
    lp.computeReducedCosts();
    return true;
  }

  /** The largest pivot among the rows that block first, or -1 if none does within the range. */
  private int blocking(double direction, double range) {
    double limit = range;
    for (int i = 0; i < lp.column.length; i++) {
      double rate = -direction * lp.column[i];
      if (Math.abs(rate) > LEAST_PIVOT) {
        limit = Math.min(limit, (room(i, rate) + Vertex.PRIMAL_TOLERANCE / 2) / Math.abs(rate));
      }
    }
    int best = -1;
    double largest = LEAST_PIVOT;
    for (int i = 0; limit < range && i < lp.column.length; i++) {
      double rate = -direction * lp.column[i];
      if (Math.abs(rate) > largest && room(i, rate) / Math.abs(rate) <= limit) {
        best = i;
        largest = Math.abs(rate);
      }
    }
    return best;
  }

  private void updateWeights(int position, int entering) {
    double own = Math.min(1e12, weights[entering] / (lp.column[position] * lp.column[position]));
    for (int k = 0; k < lp.touchedCount; k++) {
      int j = lp.touched[k];
      weights[j] = Math.max(weights[j], lp.row[j] * lp.row[j] * own);
    }
    weights[lp.basis.columns[position]] = Math.max(1, own);
  }
}
