package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The dual simplex with steepest-edge pricing (Forrest and Goldfarb, 1992). Any basis is a valid
 * start: a cost that points to a missing bound is shifted, for the primal simplex to make good.
 */
final class DualSimplex {
  /** A run that takes longer than this may be stalling on ties, so its costs are perturbed. */
  private static final int STEPS_BEFORE_PERTURBING = 40;

  private static final int STEPS_BETWEEN_PERTURBINGS = 2000;
  private static final double PERTURBATION = 5e-7;

  /** The squared norm of the row of the inverse basis that belongs to each basic column. */
  final double[] weights;

  /** After INFEASIBLE, the column that cannot be brought within its bounds. */
  int culprit;

  /** Whether the costs have been changed. The caller clears it. */
  boolean shifted;

  private final Vertex lp;
  private final Engine engine;
  private final RatioTest ratios;
  private final SplittableRandom random = new SplittableRandom(1);

  DualSimplex(Vertex lp, Engine engine) {
    this.lp = lp;
    this.engine = engine;
    ratios = new RatioTest(lp);
    weights = new double[lp.x.length];
    Arrays.fill(weights, 1);
  }

  /** Puts each column outside the basis at the bound that its reduced cost asks for. */
  void restart() {
    lp.computeReducedCosts();
    for (int j = 0; j < lp.x.length; j++) {
      if (lp.basis.positions[j] < 0) {
        lp.x[j] =
            lp.restingPlace(
                j,
                Math.abs(lp.reduced[j]) > Vertex.DUAL_TOLERANCE
                    ? lp.reduced[j] < 0
                    : lp.x[j] >= lp.upper[j]);
        if (lp.canImprove(j)) {
          shift(j, -lp.reduced[j]);
        }
      }
    }
    lp.computeValues();
  }

  private void shift(int j, double amount) {
    lp.cost[j] += amount;
    lp.reduced[j] += amount;
    shifted = true;
  }

  private void perturb() {
    for (int j = 0; j < lp.x.length; j++) {
      if (lp.basis.positions[j] < 0 && (lp.x[j] == lp.lower[j]) != (lp.x[j] == lp.upper[j])) {
        double size = PERTURBATION * (1 + Math.abs(lp.cost[j])) * (1 + random.nextDouble());
        shift(j, lp.x[j] == lp.lower[j] ? size : -size);
      }
    }
  }

  /** Goes on from a restart. Stops once the objective, which only rises, has passed the cutoff. */
  Ending run(double cutoff, int maxSteps) {
    for (int step = 0; step < maxSteps; step++) {
      int position = mostInfeasible();
      if (position < 0) {
        return Ending.OPTIMAL;
      }
      if (step % 2 == 1 && cutoff < Double.POSITIVE_INFINITY && lp.objective() > cutoff) {
        return Ending.CUT_OFF;
      }
      if (step % STEPS_BETWEEN_PERTURBINGS == STEPS_BEFORE_PERTURBING) {
        perturb();
      }
      engine.limits().check();
      if (!pivot(position)) {
        // A long run gathers errors, so its verdict is tried again on fresh factors.
        if (step < STEPS_BEFORE_PERTURBING || lp.basis.isFresh()) {
          return Ending.INFEASIBLE;
        }
        lp.basis.refactor();
        restart();
      }
    }
    return Ending.UNFINISHED;
  }

  private int mostInfeasible() {
    int best = -1;
    double greatest = 0;
    int[] basic = lp.basis.columns;
    for (int i = 0; i < basic.length; i++) {
      double excess = lp.excess(basic[i]);
      if (Math.abs(excess) > Vertex.PRIMAL_TOLERANCE
          && excess * excess > greatest * weights[basic[i]]) {
        best = i;
        greatest = excess * excess / weights[basic[i]];
      }
    }
    return best;
  }

  /** Returns false if the row shows that there is no solution. */
  private boolean pivot(int position) {
    int leaving = lp.basis.columns[position];
    double excess = lp.excess(leaving);
    lp.computeRow(position);
    int entering = ratios.choose(excess);
    if (entering < 0) {
      culprit = leaving;
      return false;
    }
    engine.statistics().countPivot();
    lp.computeColumn(entering);
    if (lp.pivotsAgree(position, entering)) {
      if (lp.reduced[entering] != 0 && ratios.slack(entering, excess) == 0) {
        shift(entering, -lp.reduced[entering]);
      }
      flip(excess);
      updateWeights(position, entering);
      if (lp.exchange(position, entering, excess > 0 ? lp.upper[leaving] : lp.lower[leaving])) {
        return true;
      }
    } else {
      // The row is put off, in case fresh factors do no better with it.
      weights[leaving] *= 100;
      lp.basis.refactor();
    }
    restart();
    return true;
  }

  private void flip(double excess) {
    if (ratios.flips == 0) {
      return;
    }
    Arrays.fill(lp.work, 0);
    for (int k = 0; k < ratios.flips; k++) {
      int j = ratios.candidates[k];
      double target = excess * lp.row[j] > 0 ? lp.upper[j] : lp.lower[j];
      lp.byColumn.addTo(lp.work, j, target - lp.x[j]);
      lp.x[j] = target;
    }
    lp.basis.solve(lp.work);
    lp.moveBasics(lp.work, 1);
  }

  private void updateWeights(int position, int entering) {
    double own = 0;
    for (double entry : lp.multipliers) {
      own += entry * entry;
    }
    lp.basis.solve(lp.multipliers);
    double inverse = 1 / lp.column[position];
    for (int i = 0; i < lp.column.length; i++) {
      if (lp.column[i] != 0) {
        double ratio = lp.column[i] * inverse;
        int j = lp.basis.columns[i];
        weights[j] = Math.max(1e-4, weights[j] + ratio * (ratio * own - 2 * lp.multipliers[i]));
      }
    }
    weights[entering] = Math.max(1e-4, own * inverse * inverse);
  }
}
