package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import java.util.SplittableRandom;

/**
 * The dual simplex with steepest-edge pricing (Forrest and Goldfarb, 1992). It can start from any
 * basis: where a reduced cost has the wrong sign for a column without a bound, the cost is shifted,
 * and the primal simplex finishes with the true costs.
 */
final class DualSimplex {
  /**
   * Rounding could take an updated steepest-edge weight to zero or below, so it is kept above this.
   */
  private static final double LEAST_WEIGHT = 1e-4;

  /** After so many steps of no length a run may be stalling on ties, so its costs are perturbed. */
  private static final int TIES_BEFORE_PERTURBING = 30;

  private static final int TIES_BETWEEN_PERTURBINGS = 1000;

  /** Costs are perturbed by between once and twice this part of themselves. */
  private static final double PERTURBATION = 5e-7;

  /** The verdict of a longer run is tried again on fresh factors. */
  private static final int TRUSTED_STEPS = 100;

  /** The squared norm of the row of the inverse basis that belongs to each basic column. */
  final double[] weights;

  /** After INFEASIBLE, the column that cannot be brought within its bounds. */
  int culprit;

  /** Whether the costs have been changed by more than a tolerance. The caller clears it. */
  boolean shifted;

  /** Whether they have been changed at all. */
  boolean drifted;

  /** While this is set, a run ends where it would have to factor. */
  boolean keepsFactors;

  private final Vertex lp;
  private final PivotRow row;
  private final Engine engine;
  private final RatioTest ratios;
  private final SplittableRandom random = new SplittableRandom(1);
  private int ties;

  DualSimplex(Vertex lp, PivotRow row, Engine engine) {
    this.lp = lp;
    this.row = row;
    this.engine = engine;
    ratios = new RatioTest(lp);
    weights = lp.weights;
  }

  /** Computes all values afresh, with each column at the bound that its reduced cost asks for. */
  void restart() {
    lp.computeReducedCosts();
    for (int j = 0; j < lp.x.length; j++) {
      if (lp.basis.slots[j] < 0) {
        lp.put(j, placeFor(j));
        shiftIfWrong(j);
      }
    }
    lp.computeValues();
  }

  /** Does the same for just the columns whose bounds have changed. */
  void resume() {
    int j = lp.nextMoved();
    if (j >= 0) {
      for (; j >= 0; j = lp.nextMoved()) {
        lp.move(j, placeFor(j));
        shiftIfWrong(j);
      }
      lp.settle();
      lp.computeObjective();
    }
  }

  private double placeFor(int j) {
    return lp.restingPlace(
        j,
        Math.abs(lp.reduced[j]) > Vertex.DUAL_TOLERANCE
            ? lp.reduced[j] < 0
            : lp.x[j] >= lp.upper[j]);
  }

  private void shiftIfWrong(int j) {
    if (lp.canImprove(j)) {
      shift(j, -lp.reduced[j]);
    }
  }

  private void shift(int j, double amount) {
    lp.cost[j] += amount;
    lp.reduced[j] += amount;
    lp.objective += amount * lp.x[j];
    drifted = true;
    shifted |= Math.abs(amount) > 2 * Vertex.DUAL_TOLERANCE;
  }

  private void perturb() {
    for (int j = 0; j < lp.x.length; j++) {
      if (Math.abs(lp.ways[j]) == 1) {
        shift(
            j, lp.ways[j] * PERTURBATION * (1 + Math.abs(lp.cost[j])) * (1 + random.nextDouble()));
      }
    }
  }

  /**
   * Dual phase 1: solves with 0 for each finite bound and 1 for each missing one. An optimal basis
   * of that is dual feasible for the true bounds, if any basis is. A restart must follow.
   */
  void seekFeasibility() {
    double[] lower = lp.lower.clone();
    double[] upper = lp.upper.clone();
    for (int j = 0; j < lower.length; j++) {
      lp.setBounds(j, Double.isFinite(lower[j]) ? 0 : -1, Double.isFinite(upper[j]) ? 0 : 1);
    }
    restart();
    try {
      run(Double.POSITIVE_INFINITY, 2000 + 5 * lower.length);
    } finally {
      for (int j = 0; j < lower.length; j++) {
        lp.setBounds(j, lower[j], upper[j]);
      }
    }
  }

  /** Goes on from where it is. Stops once the objective, which only rises, is past the cutoff. */
  Ending run(double cutoff, int maxSteps) {
    ties = 0;
    lp.shortlist.threshold = 0;
    for (int step = 0; ; step++) {
      int leaving = mostInfeasible();
      if (leaving < 0) {
        return Ending.OPTIMAL;
      }
      if (lp.objective > cutoff) {
        return Ending.CUT_OFF;
      }
      if (step == maxSteps || (keepsFactors ? lp.basis.room() == 0 : lp.isOutOfWork())) {
        return Ending.UNFINISHED;
      }
      if (step % 16 == 0) {
        lp.check(engine.limits());
      }
      double excess = lp.excess(leaving);
      row.compute(lp.basis.slots[leaving]);
      int entering = ratios.choose(row, excess);
      if (entering < 0 && (step < TRUSTED_STEPS || lp.basis.updates() == 0 || keepsFactors)) {
        culprit = leaving;
        return Ending.INFEASIBLE;
      }
      boolean pivoted = entering >= 0 && pivot(leaving, entering, excess);
      if (keepsFactors && !pivoted) {
        return Ending.UNFINISHED;
      }
      if (!keepsFactors && (!pivoted || lp.basis.isWorn())) {
        lp.basis.refactor();
        restart();
      }
    }
  }

  private int mostInfeasible() {
    int best = lp.shortlist.threshold > 0 ? lp.shortlist.best() : -1;
    if (best >= 0) {
      return best;
    }
    double greatest = 0;
    int kept = 0;
    int[] listed = lp.infeasible;
    for (int k = 0; k < lp.infeasibleCount; k++) {
      int j = listed[k];
      double excess = lp.excess(j);
      if (Math.abs(excess) > Vertex.PRIMAL_TOLERANCE) {
        listed[kept++] = j;
        if (excess * excess > greatest * weights[j]) {
          best = j;
          greatest = excess * excess / weights[j];
        }
      } else {
        lp.isListed[j] = false;
      }
    }
    lp.work += 60 + 5L * lp.infeasibleCount;
    lp.infeasibleCount = kept;
    lp.shortlist.refill();
    return best;
  }

  /** Returns false, and changes nothing, if the factors seem unsound. */
  private boolean pivot(int leaving, int entering, double excess) {
    int slot = lp.basis.slots[leaving];
    engine.statistics().countPivot();
    lp.computeColumn(entering);
    if (!lp.pivotsAgree(slot, row.valueIn(entering))) {
      // A higher weight makes this row a less likely choice, in case fresh factors fail on it too.
      weights[leaving] *= 100;
      return false;
    }
    if (ratios.isDegenerate && lp.reduced[entering] != 0) {
      shift(entering, -lp.reduced[entering]);
    }
    boolean isTie = Math.abs(lp.reduced[entering]) < Vertex.DUAL_TOLERANCE;
    if (ratios.flips > 0) {
      for (int k = 0; k < ratios.flips; k++) {
        int j = ratios.candidates[k];
        lp.move(j, lp.ways[j] > 0 ? lp.upper[j] : lp.lower[j]);
      }
      lp.settle();
    }
    updateWeights(slot, entering);
    lp.exchange(row, slot, entering, excess > 0 ? lp.upper[leaving] : lp.lower[leaving]);
    if (isTie && ++ties % TIES_BETWEEN_PERTURBINGS == TIES_BEFORE_PERTURBING && !keepsFactors) {
      perturb();
    }
    return true;
  }

  private void updateWeights(int slot, int entering) {
    double own = row.squaredNorm();
    SparseVector products = row.solvedInverse();
    SparseVector column = lp.column;
    double inverse = 1 / column.value[slot];
    for (int k = 0; k < column.size; k++) {
      int i = column.index[k];
      double ratio = column.value[i] * inverse;
      int j = lp.basis.columns[i];
      double weight = weights[j] + ratio * (ratio * own - 2 * products.value[i]);
      weights[j] = weight > LEAST_WEIGHT ? weight : LEAST_WEIGHT;
    }
    lp.work += 3L * column.size;
    weights[entering] = Math.max(LEAST_WEIGHT, own * inverse * inverse);
  }
}
