package dev.trestle.real.relaxation;

import dev.trestle.kernel.Limits;
import java.util.Arrays;

/**
 * Minimises {@code c x} subject to {@code A x = 0} and bounds, in floating point, by the dual
 * simplex with steepest-edge pricing (Forrest and Goldfarb, 1992). Any basis is a valid start after
 * bounds change. Its results only suggest: nothing is pruned on their word alone.
 */
final class DualSimplex {
  static final double PRIMAL_TOLERANCE = 1e-7;
  static final double DUAL_TOLERANCE = 1e-9;

  /** Stands in for a missing bound that a reduced cost points to. */
  private static final double FAR = 1e8;

  enum Result {
    OPTIMAL,
    CUT_OFF,
    INFEASIBLE,
    UNFINISHED
  }

  final SparseMatrix byRow;
  final SparseMatrix byColumn;
  final Basis basis;
  final double[] cost;
  final double[] lower;
  final double[] upper;
  final double[] x;
  final double[] reduced;

  /** The multipliers of the rows: the duals, or after INFEASIBLE a ray. */
  final double[] multipliers;

  private final Limits limits;
  private final RatioTest ratios;
  private final double[] weights;
  private final double[] column;
  private final double[] work;

  DualSimplex(SparseMatrix byRow, int[] slacks, double[] cost, Limits limits) {
    this.byRow = byRow;
    this.cost = cost;
    this.limits = limits;
    byColumn = byRow.transpose(cost.length);
    basis = new Basis(byColumn, byRow, slacks);
    ratios = new RatioTest(cost.length);
    lower = new double[cost.length];
    upper = new double[cost.length];
    x = new double[cost.length];
    reduced = new double[cost.length];
    multipliers = new double[slacks.length];
    weights = new double[slacks.length];
    column = new double[slacks.length];
    work = new double[slacks.length];
    Arrays.fill(weights, 1);
  }

  double objective() {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += cost[j] * x[j];
    }
    return sum;
  }

  /** Stops early once the objective, which only rises, has passed the cutoff. */
  Result solve(double cutoff, int maxSteps) {
    recompute();
    for (int step = 0; step < maxSteps; step++) {
      int position = mostInfeasible();
      boolean passed = step % 4 == 0 && objective() > cutoff;
      if (position < 0 || passed) {
        computeDuals();
        return !isDualFeasible()
            ? Result.UNFINISHED
            : position < 0 ? Result.OPTIMAL : Result.CUT_OFF;
      }
      limits.check();
      if (!pivot(position)) {
        return Result.INFEASIBLE;
      }
    }
    return Result.UNFINISHED;
  }

  private boolean isDualFeasible() {
    for (int j = 0; j < x.length; j++) {
      if (!Double.isFinite(x[j])
          || (basis.positions[j] < 0
              && x[j] != lower[j]
              && x[j] != upper[j]
              && Math.abs(reduced[j]) > 100 * DUAL_TOLERANCE)) {
        return false;
      }
    }
    return true;
  }

  private void computeDuals() {
    for (int i = 0; i < multipliers.length; i++) {
      multipliers[i] = cost[basis.columns[i]];
    }
    basis.solveTransposed(multipliers);
  }

  /** Puts each column that is not basic at the bound that its reduced cost asks for. */
  private void recompute() {
    computeDuals();
    System.arraycopy(cost, 0, reduced, 0, cost.length);
    for (int i = 0; i < multipliers.length; i++) {
      if (multipliers[i] != 0) {
        byRow.addTo(reduced, i, -multipliers[i]);
      }
    }
    Arrays.fill(work, 0);
    for (int j = 0; j < x.length; j++) {
      if (basis.positions[j] < 0) {
        x[j] = restingPlace(j);
        if (x[j] != 0) {
          byColumn.addTo(work, j, -x[j]);
        }
      }
    }
    basis.solve(work);
    for (int i = 0; i < work.length; i++) {
      x[basis.columns[i]] = work[i];
    }
  }

  private double restingPlace(int j) {
    if (reduced[j] > 10 * DUAL_TOLERANCE) {
      return Double.isFinite(lower[j]) ? lower[j] : Math.min(0, upper[j]) - FAR;
    }
    if (reduced[j] < -10 * DUAL_TOLERANCE) {
      return Double.isFinite(upper[j]) ? upper[j] : Math.max(0, lower[j]) + FAR;
    }
    if (Double.isFinite(upper[j]) && (x[j] >= upper[j] || Double.isInfinite(lower[j]))) {
      return upper[j];
    }
    return Double.isFinite(lower[j]) ? lower[j] : 0;
  }

  private double excess(int j) {
    return x[j] > upper[j] ? x[j] - upper[j] : Math.min(0, x[j] - lower[j]);
  }

  private int mostInfeasible() {
    int best = -1;
    double greatest = 0;
    for (int i = 0; i < weights.length; i++) {
      double excess = excess(basis.columns[i]);
      if (Math.abs(excess) > PRIMAL_TOLERANCE && excess * excess > greatest * weights[i]) {
        best = i;
        greatest = excess * excess / weights[i];
      }
    }
    return best;
  }

  /** Returns false if the row shows that there is no solution. */
  private boolean pivot(int position) {
    int leaving = basis.columns[position];
    double excess = excess(leaving);
    double bound = excess > 0 ? upper[leaving] : lower[leaving];
    Arrays.fill(multipliers, 0);
    multipliers[position] = 1;
    basis.solveTransposed(multipliers);
    ratios.combine(byRow, multipliers);
    int entering = ratios.choose(this, excess);
    if (entering < 0) {
      for (int i = 0; i < multipliers.length; i++) {
        multipliers[i] *= Math.signum(excess);
      }
      return false;
    }
    Arrays.fill(column, 0);
    byColumn.addTo(column, entering, 1);
    basis.solve(column);
    double pivot = column[position];
    if (!(Math.abs(pivot - ratios.row[entering]) < 1e-6 * Math.abs(pivot))) {
      basis.refactor();
      recompute();
      return true;
    }
    double dualStep = Math.signum(excess) * ratios.slack(this, entering, excess) / Math.abs(pivot);
    for (int k = 0; k < ratios.touchedCount; k++) {
      reduced[ratios.touched[k]] -= dualStep * ratios.row[ratios.touched[k]];
    }
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;
    flip(excess);
    double step = (x[leaving] - bound) / pivot;
    moveBasics(column, step);
    x[entering] += step;
    x[leaving] = bound;
    updateWeights(position, pivot);
    if (!basis.replace(position, entering, column)) {
      recompute();
    }
    return true;
  }

  private void flip(double excess) {
    if (ratios.flips == 0) {
      return;
    }
    Arrays.fill(work, 0);
    for (int k = 0; k < ratios.flips; k++) {
      int j = ratios.candidates[k];
      double target = excess * ratios.row[j] > 0 ? upper[j] : lower[j];
      byColumn.addTo(work, j, target - x[j]);
      x[j] = target;
    }
    basis.solve(work);
    moveBasics(work, 1);
  }

  private void moveBasics(double[] direction, double step) {
    for (int i = 0; i < direction.length; i++) {
      x[basis.columns[i]] -= step * direction[i];
    }
  }

  private void updateWeights(int position, double pivot) {
    double own = 0;
    for (double entry : multipliers) {
      own += entry * entry;
    }
    basis.solve(multipliers);
    for (int i = 0; i < weights.length; i++) {
      double ratio = column[i] / pivot;
      weights[i] = Math.max(1e-4, weights[i] + ratio * (ratio * own - 2 * multipliers[i]));
    }
    weights[position] = Math.max(1e-4, own / (pivot * pivot));
  }
}
