package dev.trestle.real.lp;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.IntList;
import dev.trestle.number.Rational;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The floating-point LP solver: the revised simplex method, warm-started from its last basis
 * whenever bounds change. A long solve gets its basis from the barrier method. The columns are
 * numbered first, and then one slack for each row, which equals the row's sum.
 *
 * <p>What it finds only suggests. Only the methods that say "safe" may be pruned on.
 */
public final class FloatSimplex {
  /** So many steps of its {@link #work} are one unit of the work limit. */
  public static final int STEPS_PER_UNIT = 32;

  /** A step along a dual ray aims at least this far past the cutoff, relatively. */
  private static final double LEAST_RAY_GAIN = 1e-3;

  /** How often a solve may go back to the dual simplex before it ends unfinished. */
  private static final int ROUNDS = 6;

  private final Engine engine;
  private final Vertex lp;
  private final PivotRow row;
  private final DualSimplex dual;
  private final PrimalSimplex primal;
  private final MethodChoice choice;
  private final SafeBound safe;
  private final SafeRates rates;
  private @Nullable Prober prober;
  private final int width;

  // The simplex sees each value divided by its unit, and the objective times the cost scale.
  private final double[] units;
  private final double[] cost;
  private final double[] perturbations;
  private final double[] noCost;
  private BitSet binaries = new BitSet();
  private double costScale = 1;

  /**
   * The primal simplex may always take so many steps. An interruption loses progress, so it grows.
   */
  private int primalSteps = 1000;

  private boolean isPerturbed;

  private boolean cold = true;
  private boolean needsFactors = true;
  private boolean needsRestart = true;

  /**
   * Bounds and costs start as zero. Every coefficient must be {@linkplain #isOrdinary ordinary}.
   */
  public FloatSimplex(SparseMatrix rows, int columns, Engine engine) {
    this(rows, Scaling.units(rows, columns), engine);
  }

  private FloatSimplex(SparseMatrix rows, double[] units, Engine engine) {
    this.engine = engine;
    this.units = units;
    width = units.length - rows.lines();
    SparseMatrix scaled = new SparseMatrix(rows.entries() + rows.lines());
    for (int i = 0; i < rows.lines(); i++) {
      double scale = 1 / units[width + i];
      for (int k = rows.start[i]; k < rows.start[i + 1]; k++) {
        scaled.add(rows.index[k], rows.value[k] * units[rows.index[k]] * scale);
      }
      scaled.add(width + i, -1);
      scaled.endLine();
    }
    lp = new Vertex(scaled, units.length);
    lp.work = 10L * scaled.entries() + 30L * units.length;
    lp.basis.stopAt(engine.limits());
    row = new PivotRow(lp);
    dual = new DualSimplex(lp, row, engine);
    primal = new PrimalSimplex(lp, row, engine);
    choice = new MethodChoice(engine);
    safe = new SafeBound(lp);
    rates = new SafeRates(safe, units, width);
    cost = new double[units.length];
    perturbations = new double[units.length];
    noCost = new double[units.length];
  }

  /**
   * The same columns under other rows, from the same basis. The bounds of the rows must be set
   * anew.
   *
   * @param origins for each row, its place among the present ones or -1. Each row whose slack is
   *     outside the basis must be among them.
   */
  public FloatSimplex withRows(SparseMatrix rows, int[] origins) {
    FloatSimplex next = new FloatSimplex(rows, Scaling.units(rows, width, units), engine);
    double[][] ours = {cost, perturbations, lp.lower, lp.upper, safe.lower, safe.upper};
    double[][] theirs = {
      next.cost, next.perturbations, next.lp.lower, next.lp.upper, next.safe.lower, next.safe.upper
    };
    for (int k = 0; k < ours.length; k++) {
      System.arraycopy(ours[k], 0, theirs[k], 0, width);
    }
    int[] basic = new int[origins.length];
    for (int j = 0, count = 0; j < next.units.length; j++) {
      int old = j < width ? j : origins[j - width] < 0 ? -1 : width + origins[j - width];
      if (old < 0 || lp.basis.slots[old] >= 0) {
        basic[count++] = j;
        next.dual.weights[j] = old < 0 ? 1 : dual.weights[old];
      } else {
        next.lp.x[j] = lp.x[old];
      }
    }
    next.lp.basis.assign(basic);
    next.costScale = costScale;
    next.primalSteps = primalSteps;
    next.isPerturbed = isPerturbed;
    next.cold = cold;
    next.choice.inherit(choice);
    next.binaries = binaries;
    return next;
  }

  /** Whether a coefficient or a cost suits floating point. */
  public static boolean isOrdinary(Rational number) {
    double size = Math.abs(number.doubleValue());
    return number.signum() == 0 || (size > 1 / Scaling.EXTREME && size < Scaling.EXTREME);
  }

  /** The size of one step in a column, as the tolerances see it. */
  public double unit(int j) {
    return units[j];
  }

  /** About how many multiplications it has made, or the like. */
  public long work() {
    return lp.totalWork() + choice.work;
  }

  /** Costs that the array has no place for are zero. */
  public void setCosts(double[] costs) {
    for (int j = 0; j < cost.length; j++) {
      cost[j] = j < costs.length ? costs[j] * units[j] : 0;
    }
    costScale = Scaling.ofCosts(cost);
    for (int j = 0; j < cost.length; j++) {
      cost[j] *= costScale;
    }
    setPerturbed(false);
    choice.dropRun();
  }

  public void setMethod(LpMethod method) {
    choice.method = method;
  }

  /**
   * Says whether to solve with slightly other costs. That breaks ties the same way in every solve,
   * and keeps a missing bound from spoiling the safe bounds, which are always for the true costs.
   */
  public void setPerturbed(boolean wanted) {
    if (wanted) {
      Perturbation.fill(perturbations, width, cost, safe, binaries);
    } else {
      Arrays.fill(perturbations, 0);
    }
    isPerturbed = wanted;
    needsRestart = true;
  }

  /** Names the columns among which a perturbation may break ties too, since they are 0 or 1. */
  public void setBinaries(BitSet columns) {
    binaries = columns;
  }

  public void setBounds(int j, double low, double high) {
    lp.setBounds(j, low / units[j], high / units[j]);
    setSafeBounds(j, low, high);
  }

  public double lower(int j) {
    return lp.lower[j] * units[j];
  }

  public double upper(int j) {
    return lp.upper[j] * units[j];
  }

  /**
   * Sets tighter bounds on a column that only the safe bound uses. The simplex does not see them.
   */
  public void setSafeBounds(int j, double low, double high) {
    safe.lower[j] = Scaling.scaledDown(low, units[j]);
    safe.upper[j] = -Scaling.scaledDown(-high, units[j]);
  }

  private double[] perturbedCosts() {
    double[] costs = new double[cost.length];
    Arrays.setAll(costs, j -> cost[j] + perturbations[j]);
    return costs;
  }

  private void resetCosts() {
    for (int j = 0; j < cost.length; j++) {
      lp.cost[j] = cost[j] + perturbations[j];
    }
    dual.shifted = false;
    dual.drifted = false;
  }

  /** Makes the next solve start from fresh factors and values, without the errors so far. */
  public void refresh() {
    needsFactors |= lp.basis.updates() > 0;
    needsRestart = true;
  }

  /** May stop early once the objective is past the cutoff. */
  public Ending solve(double cutoff) {
    return solve(cutoff, 2000 + 20 * units.length);
  }

  /** If it ends UNFINISHED for want of steps, the next call goes on from there. */
  public Ending solve(double cutoff, int maxSteps) {
    while (true) {
      if (choice.allowance(lp) < 0) {
        startFrom(choice.takeTurn(lp, this::perturbedCosts, maxSteps));
      }
      long start = lp.totalWork();
      if (choice.allowance(lp) < 0) {
        return Ending.UNFINISHED;
      }
      lp.workLimit = start + choice.allowance(lp);
      Ending ending = runSimplex(cutoff, maxSteps);
      choice.record(lp, lp.totalWork() - start, ending);
      if (ending != Ending.UNFINISHED || !lp.isOutOfWork()) {
        return ending;
      }
    }
  }

  private void startFrom(@Nullable Vertex other) {
    if (other != null) {
      System.arraycopy(other.x, 0, lp.x, 0, lp.x.length);
      setBasis(other.basis.chosen());
      Arrays.fill(dual.weights, 1);
      cold = false;
    }
  }

  private Ending runSimplex(double cutoff, int maxSteps) {
    for (int round = 0; round < ROUNDS; round++) {
      prepare();
      Ending ending = dual.run(stoppingPoint(cutoff), maxSteps);
      if (ending != Ending.OPTIMAL || !(isPerturbed ? dual.shifted : dual.drifted)) {
        return ending;
      }
      resetCosts();
      ending = primal.run(Math.max(maxSteps, Math.min(primalSteps, units.length)));
      if (ending == Ending.UNFINISHED) {
        primalSteps = Math.min(2 * primalSteps, units.length);
      }
      lp.computeValues();
      if (ending == Ending.UNBOUNDED && isPerturbed) {
        // The perturbation may have given a cost to a ray that had none.
        setPerturbed(false);
      } else if (ending != Ending.OPTIMAL || lp.isFeasible()) {
        needsRestart = ending != Ending.OPTIMAL;
        return ending;
      }
      needsRestart = true;
    }
    return Ending.UNFINISHED;
  }

  /** A little past the cutoff, so that the safe bound is likely to be past it too. */
  double stoppingPoint(double cutoff) {
    double scaled = cutoff * costScale;
    return scaled
        + (isPerturbed ? 8 * Perturbation.TIE_BREAK : Vertex.DUAL_TOLERANCE)
            * (1 + Math.abs(scaled));
  }

  private void prepare() {
    needsFactors |= lp.basis.isInterrupted;
    if (needsFactors) {
      lp.basis.refactor();
    }
    if (needsFactors || needsRestart) {
      resetCosts();
      dual.restart();
    } else {
      dual.resume();
    }
    needsFactors = false;
    needsRestart = false;
    if (cold && dual.shifted) {
      needsRestart = true;
      resetCosts();
      dual.seekFeasibility();
      resetCosts();
      dual.restart();
      needsRestart = lp.isOutOfWork();
    }
    cold &= needsRestart;
  }

  /** The objective at the present point, by the costs that the simplex sees. */
  public double objective() {
    return lp.objective / costScale;
  }

  /** The same by the true costs. */
  public double trueObjective() {
    double sum = 0;
    for (int j = 0; j < width; j++) {
      sum += cost[j] * lp.x[j];
    }
    return sum / costScale;
  }

  public double value(int j) {
    return lp.x[j] * units[j];
  }

  /** About how fast the objective rises as a column leaves its bound. */
  public double reducedCost(int j) {
    return Math.abs(lp.reduced[j]) / units[j] / costScale;
  }

  /** Fills an array with the values of the first columns. */
  public void readValues(double[] values) {
    for (int j = 0; j < values.length; j++) {
      values[j] = lp.x[j] * units[j];
    }
  }

  /** After UNFINISHED: the barrier's values of the columns, once, while its crossover is due. */
  public double @Nullable [] takeInteriorPoint() {
    double[] scaled = choice.takePoint();
    return scaled == null
        ? null
        : IntStream.range(0, width).mapToDouble(j -> scaled[j] * units[j]).toArray();
  }

  /** Adds the columns in the basis to a list, without the slacks. */
  public void listBasic(IntList columns) {
    for (int slot = 0; slot < lp.basis.end; slot++) {
      if (lp.basis.columns[slot] < width && lp.basis.isInUse(slot)) {
        columns.add(lp.basis.columns[slot]);
      }
    }
  }

  /** After any ending, a safe lower bound on the objective. It may be minus infinity. */
  public double safeBound() {
    return rates.compute(cost, costScale, choice.dualsOr(lp.duals), 1);
  }

  /** The rates of whichever safe bound was computed last. */
  public SafeRates rates() {
    return rates;
  }

  /**
   * After INFEASIBLE, a safe bound from duals that have followed the ray to well past the cutoff.
   * The perturbation then keeps missing bounds from spoiling it, which it cannot do for the ray
   * alone.
   */
  public double safeBoundAlongRay(double cutoff) {
    double step =
        2
            * (Math.abs(cutoff * costScale - lp.objective)
                + LEAST_RAY_GAIN * (1 + Math.abs(lp.objective)))
            / lp.excess(dual.culprit);
    double[] duals = new double[lp.duals.length];
    for (int i = 0; i < duals.length; i++) {
      duals[i] = lp.duals[i] + step * row.multipliers[i];
    }
    return rates.compute(cost, costScale, duals, 1);
  }

  /**
   * After INFEASIBLE, a safe lower bound on the Farkas combination of the rows. That is zero in
   * every solution, so a positive result proves that there is none.
   */
  public double safeInfeasibility() {
    return rates.compute(noCost, 1, row.multipliers, Math.signum(lp.excess(dual.culprit)));
  }

  /** At an optimum, starts a series of tries of at most so many steps each. */
  public Prober prober(int steps) {
    Prober own = prober == null ? new Prober(this, lp, dual) : prober;
    prober = own;
    own.start(steps);
    return own;
  }

  /** 0 for a basic column, and otherwise 1 if it is at its upper bound and -1 if it is not. */
  public int basisStatus(int j) {
    return lp.basis.slots[j] >= 0 ? 0 : lp.x[j] >= lp.upper[j] ? 1 : -1;
  }

  /** The columns in the basis, with the slacks. */
  public int[] basis() {
    return lp.basis.chosen();
  }

  /** Starts the next solve from another {@link #basis}. */
  public void setBasis(int[] basic) {
    for (int j : basic) {
      dual.weights[j] = lp.basis.slots[j] < 0 ? 1 : dual.weights[j];
    }
    lp.basis.assign(basic);
    needsFactors = true;
  }

  /** The multipliers of the rows that isolate a basic column, with the coefficient 1. */
  public double[] isolate(int j) {
    row.invert(lp.basis.slots[j]);
    double[] multipliers = new double[lp.duals.length];
    for (int i = 0; i < multipliers.length; i++) {
      multipliers[i] = row.multipliers[i] * units[j] / units[width + i];
    }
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
   * Their pivots are in the columns of {@link #basis}, in order.
   */
  public int[] pivotRows() {
    lp.basis.refactor();
    needsRestart = true;
    return lp.basis.rowOfSlot.clone();
  }
}
