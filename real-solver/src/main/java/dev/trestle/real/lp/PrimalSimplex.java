package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.IntList;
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

  // The columns that can improve the objective, and some that no longer can.
  private final IntList candidates = new IntList();
  private final boolean[] isCandidate;

  PrimalSimplex(Vertex lp, PivotRow row, Engine engine) {
    this.lp = lp;
    this.row = row;
    this.engine = engine;
    weights = new double[lp.x.length];
    isCandidate = new boolean[lp.x.length];
  }

  /** Starts from values that are within their bounds. */
  Ending run(int maxSteps) {
    computeReducedCosts();
    Arrays.fill(weights, 1);
    for (int step = 0; step < maxSteps && !lp.isOutOfWork(); step++) {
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

  private void computeReducedCosts() {
    lp.computeReducedCosts();
    for (int j = 0; j < weights.length; j++) {
      offer(j);
    }
    lp.work += 2L * weights.length;
  }

  private void offer(int j) {
    if (lp.canImprove(j) && !isCandidate[j]) {
      isCandidate[j] = true;
      candidates.add(j);
    }
  }

  private int steepest() {
    int best = -1;
    double greatest = 0;
    int kept = 0;
    for (int k = 0; k < candidates.size(); k++) {
      int j = candidates.get(k);
      isCandidate[j] = lp.canImprove(j);
      if (isCandidate[j]) {
        candidates.set(kept++, j);
        if (lp.reduced[j] * lp.reduced[j] > greatest * weights[j]) {
          best = j;
          greatest = lp.reduced[j] * lp.reduced[j] / weights[j];
        }
      }
    }
    lp.work += 60 + 5L * candidates.size();
    candidates.truncate(kept);
    return best;
  }

  /** Moves a column until something stops it. Returns false if nothing does. */
  private boolean advance(int entering) {
    double direction = -Math.signum(lp.reduced[entering]);
    lp.computeColumn(entering);
    double range = lp.upper[entering] - lp.lower[entering];
    int slot = lp.blocking(direction, range, LEAST_PIVOT, Vertex.PRIMAL_TOLERANCE / 2);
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
      int leaving = lp.basis.columns[slot];
      lp.exchange(
          row, slot, entering, lp.restingPlace(leaving, direction * lp.column.value[slot] < 0));
      offer(leaving);
      for (int k = 0; k < row.size; k++) {
        offer(row.columns[k]);
      }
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
    computeReducedCosts();
    return true;
  }

  private void updateWeights(int slot, int entering) {
    double pivot = lp.column.value[slot];
    double own = Math.min(MAX_WEIGHT, weights[entering] / (pivot * pivot));
    for (int k = 0; k < row.size; k++) {
      int j = row.columns[k];
      double weight = row.values[k] * row.values[k] * own;
      weights[j] = weight > weights[j] ? weight : weights[j];
    }
    weights[lp.basis.columns[slot]] = Math.max(1, own);
  }
}
