package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Rounding;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Minimises a linear programme in floating point, again and again as its bounds change. The columns
 * are numbered first, and then one slack for each row, which equals the row's sum.
 *
 * <p>What it finds only suggests. Only the methods that say "safe" may be pruned on.
 */
public final class FloatSimplex {
  /** Coefficients beyond this range of magnitudes could underflow or overflow in a safe bound. */
  private static final double EXTREME = 1e60;

  /** Makes the reduced cost of a column with one bound point safely toward that bound. */
  private static final double PERTURBATION = 3 * Vertex.DUAL_TOLERANCE;

  private static final int ROUNDS = 6;

  private final Vertex lp;
  private final DualSimplex dual;
  private final PrimalSimplex primal;
  private final SafeBound safe;

  // The simplex sees each value divided by its unit, and the objective times the cost scale.
  private final double[] units;
  private final double[] cost;
  private final double[] perturbations;
  private final double[] noCost;
  private double costScale = 1;
  private double bound = Double.NEGATIVE_INFINITY;
  private double rateScale = 1;
  private boolean cold = true;

  /**
   * Bounds and costs start as zero. Every coefficient must be {@linkplain #isOrdinary ordinary}.
   */
  public FloatSimplex(SparseMatrix rows, int columns, Engine engine) {
    units = Scaling.units(rows, columns);
    SparseMatrix scaled = new SparseMatrix();
    for (int i = 0; i < rows.lines(); i++) {
      for (int k = rows.start[i]; k < rows.start[i + 1]; k++) {
        scaled.add(rows.index[k], rows.value[k] * units[rows.index[k]] / units[columns + i]);
      }
      scaled.add(columns + i, -1);
      scaled.endLine();
    }
    lp = new Vertex(scaled, units.length);
    dual = new DualSimplex(lp, engine);
    primal = new PrimalSimplex(lp, engine);
    safe = new SafeBound(lp);
    cost = new double[units.length];
    perturbations = new double[units.length];
    noCost = new double[units.length];
  }

  /** Whether a coefficient or a cost suits floating point. */
  public static boolean isOrdinary(Rational number) {
    double size = Math.abs(number.doubleValue());
    return number.signum() == 0 || (size > 1 / EXTREME && size < EXTREME);
  }

  /** The size of one step in a column, as the tolerances see it. */
  public double unit(int j) {
    return units[j];
  }

  /** Costs that the array has no place for are zero. */
  public void setCosts(double[] costs) {
    Arrays.setAll(cost, j -> j < costs.length ? costs[j] * units[j] : 0);
    costScale = Scaling.ofCosts(cost);
    Arrays.setAll(cost, j -> cost[j] * costScale);
    Arrays.fill(perturbations, 0);
  }

  /** Changes the costs a little where a missing bound would otherwise spoil every safe bound. */
  public void perturbCosts() {
    for (int j = 0; j < units.length - lp.work.length; j++) {
      perturbations[j] =
          (Double.isInfinite(safe.lower[j]) ? PERTURBATION : 0)
              - (Double.isInfinite(safe.upper[j]) ? PERTURBATION : 0);
    }
  }

  public void setBounds(int j, double low, double high) {
    lp.lower[j] = low / units[j];
    lp.upper[j] = high / units[j];
    setSafeBounds(j, low, high);
  }

  /** Gives the safe bounds tighter limits on a column, which the simplex itself is spared. */
  public void setSafeBounds(int j, double low, double high) {
    safe.lower[j] = scaledDown(low, units[j]);
    safe.upper[j] = -scaledDown(-high, units[j]);
  }

  /** Scaling is exact unless it leaves the normal range, so such bounds are loosened first. */
  private static double scaledDown(double value, double unit) {
    if (value == 0 || (Math.abs(value) > 1 / EXTREME && Math.abs(value) < EXTREME)) {
      return value / unit;
    }
    return (value >= EXTREME
            ? EXTREME
            : value <= -EXTREME ? Double.NEGATIVE_INFINITY : -1 / EXTREME)
        / unit;
  }

  private void resetCosts() {
    for (int j = 0; j < cost.length; j++) {
      lp.cost[j] = cost[j] + perturbations[j];
    }
    dual.shifted = false;
  }

  /** May stop early once the objective is past the cutoff. */
  public Ending solve(double cutoff) {
    return solve(cutoff, 2000 + 20 * units.length);
  }

  /** If it ends UNFINISHED for want of steps, the next call goes on from there. */
  public Ending solve(double cutoff, int maxSteps) {
    for (int round = 0; round < ROUNDS; round++) {
      resetCosts();
      dual.restart();
      if (cold && dual.shifted) {
        seekDualFeasibility(maxSteps);
      }
      cold = false;
      Ending ending = dual.run(cutoff * costScale, maxSteps);
      if (ending != Ending.OPTIMAL || !dual.shifted) {
        return ending;
      }
      resetCosts();
      ending = primal.run(maxSteps);
      lp.computeValues();
      if (ending != Ending.OPTIMAL || isFeasible()) {
        return ending;
      }
    }
    return Ending.UNFINISHED;
  }

  private boolean isFeasible() {
    for (int j : lp.basis.columns) {
      if (Math.abs(lp.excess(j)) > 10 * Vertex.PRIMAL_TOLERANCE) {
        return false;
      }
    }
    return true;
  }

  /**
   * With zero for each bound and 1 for each missing one, an optimal basis suits the true bounds.
   */
  private void seekDualFeasibility(int maxSteps) {
    double[] lower = lp.lower.clone();
    double[] upper = lp.upper.clone();
    for (int j = 0; j < lower.length; j++) {
      lp.lower[j] = Double.isFinite(lower[j]) ? 0 : -1;
      lp.upper[j] = Double.isFinite(upper[j]) ? 0 : 1;
    }
    resetCosts();
    dual.restart();
    dual.run(Double.POSITIVE_INFINITY, maxSteps);
    System.arraycopy(lower, 0, lp.lower, 0, lower.length);
    System.arraycopy(upper, 0, lp.upper, 0, upper.length);
    resetCosts();
    dual.restart();
  }

  public double objective() {
    return lp.objective() / costScale;
  }

  public double value(int j) {
    return lp.x[j] * units[j];
  }

  /** After any ending, a safe lower bound on the objective. It may be minus infinity. */
  public double safeBound() {
    rateScale = 1 / costScale;
    lp.computeMultipliers();
    bound = Rounding.multiplyDown(safe.compute(cost, 1), 1 / costScale);
    return bound;
  }

  /** After INFEASIBLE, whether it is safe to believe that. */
  public boolean isSafelyInfeasible() {
    return safeInfeasibility() > 0;
  }

  /** After INFEASIBLE, a safe lower bound on something that is zero in every solution. */
  public double safeInfeasibility() {
    rateScale = 1;
    return safe.compute(noCost, Math.signum(lp.excess(dual.culprit)));
  }

  /**
   * Right after a safe bound of either kind, at most how much of it is lost for each unit by which
   * the lower bound of a column, or else its upper bound, is loosened. Not above zero if nothing
   * is.
   */
  public double safeRate(int j, boolean ofUpper) {
    return ((ofUpper ? -safe.reduced[j] : safe.reduced[j]) + safe.error[j])
        * rateScale
        / units[j]
        * (1 + 1e-15);
  }

  /** Right after {@link #safeBound}, a safe upper bound on a column under the cutoff. */
  public double safeMaximum(int j, double cutoff) {
    double reach = reach(safe.reduced[j] - safe.error[j], cutoff);
    return Double.isFinite(reach)
        ? Math.nextUp((safe.lower[j] + reach) * units[j])
        : Double.POSITIVE_INFINITY;
  }

  public double safeMinimum(int j, double cutoff) {
    double reach = reach(-safe.reduced[j] - safe.error[j], cutoff);
    return Double.isFinite(reach)
        ? Math.nextDown((safe.upper[j] - reach) * units[j])
        : Double.NEGATIVE_INFINITY;
  }

  /** How far a column can leave its best bound, if the objective then rises at this rate. */
  private double reach(double rate, double cutoff) {
    return rate > 0 ? (cutoff - bound) * costScale / rate * (1 + 1e-12) : Double.POSITIVE_INFINITY;
  }

  /** Tries narrower bounds from an optimal basis, and comes back to it after each try. */
  public final class Prober {
    private final Basis.Mark basis = lp.basis.new Mark();
    private final double[] x = lp.x.clone();
    private final double[] reduced = lp.reduced.clone();
    private final double[] weights = dual.weights.clone();

    /**
     * Estimates the objective with a basic column narrowed. Infinity means that it is safely above
     * the cutoff.
     */
    public double probe(int j, double low, double high, double cutoff, int steps) {
      double[] old = {lp.lower[j], lp.upper[j], safe.lower[j], safe.upper[j]};
      setBounds(j, Math.max(low, old[0] * units[j]), Math.min(high, old[1] * units[j]));
      Ending ending = dual.run(cutoff * costScale, steps);
      double estimate = objective();
      if (ending == Ending.INFEASIBLE) {
        estimate =
            isSafelyInfeasible()
                ? Double.POSITIVE_INFINITY
                : Math.min(cutoff, estimate + 1 + Math.abs(estimate));
      } else if (estimate > cutoff && safeBound() > cutoff) {
        estimate = Double.POSITIVE_INFINITY;
      }
      lp.lower[j] = old[0];
      lp.upper[j] = old[1];
      safe.lower[j] = old[2];
      safe.upper[j] = old[3];
      basis.restore();
      System.arraycopy(x, 0, lp.x, 0, x.length);
      System.arraycopy(reduced, 0, lp.reduced, 0, x.length);
      System.arraycopy(weights, 0, dual.weights, 0, x.length);
      resetCosts();
      return estimate;
    }
  }

  /** 0 for a basic column, and otherwise 1 if it is at its upper bound and -1 if it is not. */
  public int basisStatus(int j) {
    return lp.basis.positions[j] >= 0 ? 0 : lp.x[j] >= lp.upper[j] ? 1 : -1;
  }

  /** The statuses of all columns, in two bits each. */
  public BitSet statuses() {
    BitSet statuses = new BitSet(2 * units.length);
    for (int j = 0; j < units.length; j++) {
      if (basisStatus(j) >= 0) {
        statuses.set(2 * j + basisStatus(j));
      }
    }
    return statuses;
  }

  /**
   * Starts the next solve from other {@link #statuses}, of which one for each row must be basic.
   */
  public void setStatuses(BitSet statuses) {
    for (int j = 0, position = 0; j < units.length; j++) {
      lp.x[j] = statuses.get(2 * j + 1) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
      if (statuses.get(2 * j)) {
        dual.weights[j] = lp.basis.positions[j] < 0 ? 1 : dual.weights[j];
        lp.basis.columns[position++] = j;
      }
    }
    lp.basis.refactor();
    cold = false;
  }

  /** The multipliers of the rows that isolate a basic column, with the coefficient 1. */
  public double[] isolate(int j) {
    lp.computeInverseRow(lp.basis.positions[j]);
    double[] multipliers = new double[lp.work.length];
    int firstSlack = units.length - multipliers.length;
    Arrays.setAll(multipliers, i -> lp.multipliers[i] * units[j] / units[firstSlack + i]);
    return multipliers;
  }

  /**
   * After INFEASIBLE, the basic column to blame. After UNBOUNDED, the column that nothing stops.
   */
  public int culprit(Ending ending) {
    return ending == Ending.INFEASIBLE ? dual.culprit : primal.runaway;
  }

  /**
   * Factors afresh, and returns the rows in an order of elimination that keeps the basis sparse.
   */
  public int[] pivotRows() {
    lp.basis.refactor();
    return lp.basis.factors.order.clone();
  }

  /** After {@link #pivotRows}, the basic column whose pivot is in a row. */
  public int pivotColumn(int row) {
    return lp.basis.columns[row];
  }
}
