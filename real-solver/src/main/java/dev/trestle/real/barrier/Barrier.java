package dev.trestle.real.barrier;

import dev.trestle.kernel.Limits;

/**
 * The primal-dual interior-point method, with the predictor and corrector of Mehrotra (1992) and
 * the centrality correctors of Gondzio (1996). It starts from a point that need not be feasible.
 */
public final class Barrier implements IterativeMethod {
  /** It ends once the relative gap and residuals are below this. */
  private static final double TOLERANCE = 1e-9;

  /** If it stalls, a point with errors below this is still worth a crossover. */
  private static final double LOOSE_TOLERANCE = 1e-4;

  private static final int MAX_ITERATIONS = 300;

  /** It has stalled after so many iterations without progress, or near the end after a few. */
  private static final int PATIENCE = 25;

  private static final int PATIENCE_AT_END = 4;

  /** Without an optimum the errors mostly grow. It gives up once they have by this factor. */
  private static final double DIVERGENCE = 1e4;

  /** About how many iterations a large programme takes. */
  private static final int USUAL_ITERATIONS = 35;

  // The part of the way to the boundary that a step goes. A short step keeps further away.
  private static final double STEP_FRACTION = 0.9995;
  private static final double LEAST_STEP_FRACTION = 0.9;

  /** A centrality corrector brings each product to within this factor of the target. */
  private static final double SPREAD = 10;

  /** It aims at a step that is longer by this much. */
  private static final double STEP_GAIN = 0.2;

  /** The inverse of the greatest weight, and that of a free column in units of the barrier. */
  private static final double REGULARISATION = 1e-12;

  private static final double FREE_REGULARISATION = 1e-2;

  private static final int MAX_REFINEMENTS = 3;

  /** A variable or a dual below this is clearly heading for zero. */
  private static final double CLEAR = 1e-6;

  private final StandardForm form;
  private final NormalEquations equations;
  private final int columns;
  private final int boxes;
  private final int variables;
  private final Iterate point;
  private Iterate direction;
  private Iterate trial;

  // What the point lacks in the rows, in the ranges and in the costs.
  private final double[] rowResiduals;
  private final double[] rangeResiduals;
  private final double[] costResiduals;

  /** By how much a direction is to change the product of each variable and its dual. */
  private final double[] targets;

  private final double[] inverses;
  private final double[] weights;
  private final double[] columnSide;
  private final double[] rowSide;
  private final int correctors;

  // The form's primal and dual numbers are divided by these, so that the start is near 1.
  private double primalUnit = 1;
  private double dualUnit = 1;

  /** The mean product of a variable and its dual. */
  private double mu;

  private double residual;
  private double error = Double.POSITIVE_INFINITY;
  private double leastMerit = Double.POSITIVE_INFINITY;
  private int stalls;
  private int iterations;
  private long work;

  /** Analyses the programme, which is enough to predict the work. It takes over the form. */
  public Barrier(StandardForm form, Limits limits) {
    this.form = form;
    equations = new NormalEquations(form, limits);
    columns = form.columns;
    boxes = form.ranges.length;
    variables = columns + boxes;
    point = new Iterate(form);
    direction = new Iterate(form);
    trial = new Iterate(form);
    rowResiduals = new double[form.rows];
    rangeResiduals = new double[boxes];
    costResiduals = new double[columns];
    targets = new double[variables];
    inverses = new double[variables];
    weights = new double[columns];
    columnSide = new double[columns];
    rowSide = new double[form.rows];
    long ratio = equations.factorWork() / (1 + directionWork());
    correctors = ratio > 30 ? 4 : ratio > 10 ? 3 : ratio > 2 ? 2 : 1;
    work = equations.analysisWork();
  }

  private long directionWork() {
    return equations.solveWork() + 8L * variables;
  }

  @Override
  public String name() {
    return "barrier";
  }

  @Override
  public double predictedWork() {
    return USUAL_ITERATIONS * (equations.factorWork() + (3.0 + correctors) * directionWork());
  }

  /** About how many bytes a run takes beyond those that it has. */
  public long predictedBytes() {
    return Double.BYTES * equations.memory();
  }

  @Override
  public long work() {
    return work;
  }

  @Override
  public int iterations() {
    return iterations;
  }

  /** The greatest of the relative gap and the relative residuals. */
  public double error() {
    return error;
  }

  @Override
  public State iterate() {
    if (iterations == 0) {
      StartingPoint start = new StartingPoint(form, equations, point);
      primalUnit = start.primalUnit;
      dualUnit = start.dualUnit;
    } else {
      step();
    }
    iterations++;
    work += equations.factorWork();
    double merit = measure();
    stalls = merit < 0.9 * leastMerit ? 0 : stalls + 1;
    leastMerit = stalls == 0 ? merit : leastMerit;
    if (error < TOLERANCE && (stalls > 0 || isClear())) {
      return State.CONVERGED;
    }
    boolean isNear = error < LOOSE_TOLERANCE;
    if (stalls < (isNear ? PATIENCE_AT_END : PATIENCE)
        && iterations < MAX_ITERATIONS
        && merit <= DIVERGENCE * leastMerit) {
      return State.RUNNING;
    }
    return isNear ? State.CONVERGED : State.FAILED;
  }

  /** Whether it is clear of nearly each variable and its dual which of them is zero. */
  private boolean isClear() {
    int unclear = 0;
    for (int j = form.firstBounded; j < variables; j++) {
      unclear += Math.min(point.x[j] * primalUnit, point.z[j] * dualUnit) > CLEAR ? 1 : 0;
    }
    return unclear <= variables / 1000;
  }

  /** Computes the residuals and the error. Returns a sum that falls while there is progress. */
  private double measure() {
    double[] x = point.x;
    double[] z = point.z;
    double primal = 0;
    System.arraycopy(form.rightSide, 0, rowResiduals, 0, form.rows);
    for (int j = 0; j < columns; j++) {
      form.addTo(rowResiduals, j, -x[j]);
      costResiduals[j] = form.costs[j] - form.dot(j, point.y) - z[j];
      primal += form.costs[j] * x[j];
    }
    double rangeError = 0;
    for (int k = 0; k < boxes; k++) {
      rangeResiduals[k] = form.ranges[k] - x[form.firstBoxed + k] - x[columns + k];
      rangeError = Math.max(rangeError, Math.abs(rangeResiduals[k]) / (1 + form.ranges[k]));
      costResiduals[form.firstBoxed + k] += z[columns + k];
    }
    double products = 0;
    for (int j = form.firstBounded; j < variables; j++) {
      products += x[j] * z[j];
    }
    mu = products / Math.max(1, variables - form.firstBounded);
    residual = Math.max(Math.max(norm(rowResiduals), rangeError), norm(costResiduals));
    double size = 1 / (primalUnit * dualUnit) + Math.abs(primal);
    error = Math.max(residual, products / size);
    work += equations.solveWork() - equations.shape.solveWork() + 4L * variables;
    // A residual this small is noise, which must not hide that the gap still falls.
    return (residual < TOLERANCE / SPREAD ? 0 : residual) + mu;
  }

  private static double norm(double[] vector) {
    double norm = 0;
    for (double entry : vector) {
      double size = Math.abs(entry);
      norm = size <= norm ? norm : size;
    }
    return norm;
  }

  private void step() {
    double[] x = point.x;
    double[] z = point.z;
    weigh();
    equations.factor(weights);
    for (int j = form.firstBounded; j < variables; j++) {
      targets[j] = -x[j] * z[j];
    }
    solve(direction);
    double fall = point.meanProductAfter(direction) / mu;
    double goal = mu > 0 ? mu * Math.min(1, fall * fall * fall) : 0;
    for (int j = form.firstBounded; j < variables; j++) {
      targets[j] += goal - direction.x[j] * direction.z[j];
    }
    solve(direction);
    int corrected = 0;
    while (corrected < correctors && correct(goal)) {
      corrected++;
    }
    if (!(refine() < SPREAD * Math.max(residual, SPREAD * TOLERANCE))) {
      // Rounding has spoilt the factors.
      equations.strengthen();
      return;
    }
    double fraction =
        Math.min(
            STEP_FRACTION,
            Math.max(LEAST_STEP_FRACTION, Math.min(direction.primalStep, direction.dualStep)));
    point.advance(direction, fraction);
  }

  private void weigh() {
    double[] x = point.x;
    double[] z = point.z;
    for (int j = 0; j < form.firstBounded; j++) {
      // As if it were in the middle of bounds that are far away.
      weights[j] = 1 / (REGULARISATION + FREE_REGULARISATION * mu / (1 + x[j] * x[j]));
    }
    for (int j = form.firstBounded; j < variables; j++) {
      inverses[j] = 1 / x[j];
    }
    for (int j = form.firstBounded; j < columns; j++) {
      double above = j < form.firstBoxed ? 0 : z[j + boxes] * inverses[j + boxes];
      weights[j] = 1 / (REGULARISATION + z[j] * inverses[j] + above);
    }
  }

  /** The Newton direction that removes the residuals and changes the products by the targets. */
  private void solve(Iterate change) {
    for (int j = 0; j < columns; j++) {
      columnSide[j] = costResiduals[j] - targets[j] * inverses[j];
    }
    for (int k = 0, j = columns; k < boxes; k++, j++) {
      columnSide[j - boxes] += (targets[j] - point.z[j] * rangeResiduals[k]) * inverses[j];
    }
    equations.solve(weights, columnSide, rowResiduals, change.x, change.y);
    for (int k = 0; k < boxes; k++) {
      change.x[columns + k] = rangeResiduals[k] - change.x[form.firstBoxed + k];
    }
    for (int j = form.firstBounded; j < variables; j++) {
      change.z[j] = (targets[j] - point.z[j] * change.x[j]) * inverses[j];
    }
    change.findSteps(point);
    work += directionWork();
  }

  /** Tries a centrality corrector, and returns whether another is worth trying. */
  private boolean correct(double goal) {
    double before = direction.primalStep + direction.dualStep;
    if (before > 2 - STEP_GAIN) {
      return false;
    }
    double primalStep = Math.min(1, direction.primalStep + STEP_GAIN);
    double dualStep = Math.min(1, direction.dualStep + STEP_GAIN);
    double low = goal / SPREAD;
    double high = goal * SPREAD;
    for (int j = form.firstBounded; j < variables; j++) {
      double product =
          (point.x[j] + primalStep * direction.x[j]) * (point.z[j] + dualStep * direction.z[j]);
      if (product < low) {
        targets[j] += low - product;
      } else if (product > high) {
        targets[j] -= product > 2 * high ? high : product - high;
      }
    }
    solve(trial);
    double gain = trial.primalStep + trial.dualStep - before;
    if (gain > 0) {
      takeTrial();
    }
    return gain > STEP_GAIN / SPREAD;
  }

  /**
   * Iterative refinement, while the direction misses its equations by enough to matter. Returns by
   * how much it still does.
   */
  private double refine() {
    double missed = miss(direction);
    for (int round = 0;
        round < MAX_REFINEMENTS && missed > Math.max(residual / SPREAD, TOLERANCE);
        round++) {
      equations.solve(weights, columnSide, rowSide, trial.x, trial.y);
      work += directionWork();
      for (int k = 0; k < boxes; k++) {
        trial.x[columns + k] = -trial.x[form.firstBoxed + k];
      }
      for (int j = 0; j < variables; j++) {
        trial.z[j] = direction.z[j] - point.z[j] * trial.x[j] * inverses[j];
        trial.x[j] += direction.x[j];
      }
      Iterate.addTo(trial.y, direction.y, 1);
      double left = miss(trial);
      if (left < missed) {
        takeTrial();
        direction.findSteps(point);
      }
      if (!(left < missed / 2)) {
        return left < missed ? left : missed;
      }
      missed = left;
    }
    return missed;
  }

  private void takeTrial() {
    Iterate better = trial;
    trial = direction;
    direction = better;
  }

  /** Puts what a change leaves of the residuals in both sides, and returns the greatest. */
  private double miss(Iterate change) {
    System.arraycopy(rowResiduals, 0, rowSide, 0, form.rows);
    for (int j = 0; j < columns; j++) {
      form.addTo(rowSide, j, -change.x[j]);
      columnSide[j] = 0;
      if (equations.isLong(j) && j >= form.firstBounded) {
        double above = j < form.firstBoxed ? 0 : change.z[j + boxes];
        columnSide[j] = costResiduals[j] - form.dot(j, change.y) - change.z[j] + above;
      }
    }
    work += form.entries() + 4L * columns;
    return Math.max(norm(rowSide), norm(columnSide));
  }

  @Override
  public double[] values() {
    return form.givenValues(point.x, primalUnit);
  }

  @Override
  public double[] duals() {
    return form.givenDuals(point.y, dualUnit);
  }

  /** Of a variable and its dual, the smaller one is taken to be heading for zero. */
  @Override
  public byte[] sides() {
    return form.givenSides(
        j -> {
          double below = point.z[j] / point.x[j];
          double above = j < form.firstBoxed ? 0 : point.z[j + boxes] / point.x[j + boxes];
          return Math.max(below, above) < 1 ? 0 : below > above ? -1 : 1;
        });
  }
}
