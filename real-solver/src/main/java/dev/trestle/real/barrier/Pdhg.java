package dev.trestle.real.barrier;

import dev.trestle.kernel.Limits;
import java.util.Arrays;

/**
 * The primal-dual hybrid gradient method (PDHG), a first-order method for LPs that are too dear to
 * factorise. An iteration only multiplies by the matrix and by its transpose, but it takes
 * thousands.
 *
 * <p>Restarts and the weight between primal and dual steps are those of PDLP (Applegate et al.,
 * 2021). Each step is reflected and drawn toward the point of the last restart, which is Halpern's
 * iteration (Lu and Yang, 2024). The step sizes are those of Pock and Chambolle (2011).
 */
public final class Pdhg implements IterativeMethod {
  /** It ends once the relative gap and residuals are below this. */
  private static final double TOLERANCE = 1e-6;

  /** About how many iterations a programme takes that suits the method. */
  private static final int USUAL_ITERATIONS = 10_000;

  /** It gives up after so many at the latest. */
  private static final int MAX_ITERATIONS = 200_000;

  /** The errors are looked at after so many iterations. */
  private static final int ROUND = 50;

  // It restarts once a step has shrunk to the first part, or to the second and grows again, or
  // once the third part of all iterations has passed without a restart.
  private static final double SUFFICIENT = 0.2;
  private static final double NECESSARY = 0.8;
  private static final double OVERDUE = 0.36;

  private final StandardForm form;
  private final Limits limits;
  private final double allowedWork;
  private final Side primal;
  private final Side dual;

  /** What the point lacks in the rows. */
  private final double[] residuals;

  /** Dual steps are multiplied by this, and primal ones divided. */
  private double weight;

  private double firstStep = Double.NaN;
  private double lastStep;
  private int sinceRestart;
  private int iterations;

  /** The primal or the dual half of the points. */
  private static final class Side {
    final double[] now;
    final double[] anchor;

    /** Where the last plain step went. Only this point keeps the bounds. */
    final double[] stepped;

    final double[] stepSizes;

    /** Takes the sum of the magnitudes in each line of the matrix. */
    Side(double[] sums) {
      now = new double[sums.length];
      anchor = new double[sums.length];
      stepped = new double[sums.length];
      stepSizes = Arrays.stream(sums).map(sum -> sum > 0 ? 0.998 / sum : 1).toArray();
    }

    /** The square of the distance from a point to the stepped one. */
    double distance(double[] from) {
      double sum = 0;
      for (int k = 0; k < from.length; k++) {
        sum += (stepped[k] - from[k]) * (stepped[k] - from[k]) / stepSizes[k];
      }
      return sum;
    }

    /** The square of the length of the costs or the right side, as the steps see it. */
    double size(double[] vector) {
      double sum = 0;
      for (int k = 0; k < vector.length; k++) {
        sum += vector[k] * vector[k] * stepSizes[k];
      }
      return sum;
    }

    void reflect(double pull) {
      for (int k = 0; k < now.length; k++) {
        now[k] = (1 - pull) * (2 * stepped[k] - now[k]) + pull * anchor[k];
      }
    }

    void restart() {
      System.arraycopy(stepped, 0, now, 0, now.length);
      System.arraycopy(stepped, 0, anchor, 0, now.length);
    }
  }

  /** It only reads the form, and gives up after the allowed work. */
  public Pdhg(StandardForm form, double allowedWork, Limits limits) {
    this.form = form;
    this.allowedWork = allowedWork;
    this.limits = limits;
    double[] columnSums = new double[form.columns];
    double[] rowSums = new double[form.rows];
    for (int j = 0; j < form.columns; j++) {
      for (int k = form.start[j]; k < form.start[j + 1]; k++) {
        columnSums[j] += Math.abs(form.value[k]);
        rowSums[form.index[k]] += Math.abs(form.value[k]);
      }
    }
    primal = new Side(columnSums);
    dual = new Side(rowSums);
    residuals = new double[form.rows];
    weight = balance(primal.size(form.costs), dual.size(form.rightSide), 1);
  }

  /** The ratio of two lengths, given their squares, unless one is as good as zero. */
  private static double balance(double above, double below, double otherwise) {
    return above > 1e-24 && below > 1e-24 ? Math.sqrt(above / below) : otherwise;
  }

  private static long iterationWork(StandardForm form) {
    return form.entries() + 2L * (form.columns + form.rows);
  }

  public static double predictedWork(StandardForm form) {
    return (double) USUAL_ITERATIONS * (double) iterationWork(form);
  }

  @Override
  public double predictedWork() {
    return predictedWork(form);
  }

  @Override
  public String name() {
    return "first-order method";
  }

  @Override
  public int iterations() {
    return iterations;
  }

  @Override
  public long work() {
    return iterations * iterationWork(form);
  }

  @Override
  public State iterate() {
    limits.check();
    for (int k = 1; k <= ROUND; k++) {
      step();
      iterations++;
      sinceRestart++;
      if (sinceRestart == 1) {
        firstStep = stepLength();
        lastStep = firstStep;
      }
      if (k == ROUND && isRestartDue()) {
        restart();
      } else {
        primal.reflect(1.0 / (sinceRestart + 1));
        dual.reflect(1.0 / (sinceRestart + 1));
      }
    }
    double error = error();
    if (error < TOLERANCE) {
      return State.CONVERGED;
    }
    boolean isSpent = (double) work() > allowedWork || iterations >= MAX_ITERATIONS;
    return isSpent || !Double.isFinite(error) ? State.FAILED : State.RUNNING;
  }

  private double lower(int j) {
    return j < form.firstBounded ? Double.NEGATIVE_INFINITY : 0;
  }

  private double upper(int j) {
    return j < form.firstBoxed ? Double.POSITIVE_INFINITY : form.ranges[j - form.firstBoxed];
  }

  /** A projected step against the reduced costs, and then one of the duals along the residuals. */
  private void step() {
    System.arraycopy(form.rightSide, 0, residuals, 0, form.rows);
    double scale = 1 / weight;
    for (int j = 0; j < form.columns; j++) {
      double value =
          primal.now[j] - scale * primal.stepSizes[j] * (form.costs[j] - form.dot(j, dual.now));
      value = value < lower(j) ? lower(j) : value > upper(j) ? upper(j) : value;
      primal.stepped[j] = value;
      if (2 * value != primal.now[j]) {
        form.addTo(residuals, j, primal.now[j] - 2 * value);
      }
    }
    for (int i = 0; i < form.rows; i++) {
      dual.stepped[i] = dual.now[i] + weight * dual.stepSizes[i] * residuals[i];
    }
  }

  private double stepLength() {
    return Math.sqrt(weight * primal.distance(primal.now) + dual.distance(dual.now) / weight);
  }

  private boolean isRestartDue() {
    double before = lastStep;
    lastStep = stepLength();
    return lastStep <= SUFFICIENT * firstStep
        || (lastStep <= NECESSARY * firstStep && lastStep > before)
        || sinceRestart >= OVERDUE * iterations;
  }

  /** The weight moves halfway to the one under which both sides have come equally far. */
  private void restart() {
    weight =
        Math.sqrt(
            weight * balance(dual.distance(dual.anchor), primal.distance(primal.anchor), weight));
    primal.restart();
    dual.restart();
    sinceRestart = 0;
  }

  /** The greatest of the relative gap and the relative residuals, at the stepped point. */
  private double error() {
    System.arraycopy(form.rightSide, 0, residuals, 0, form.rows);
    double cost = 0;
    double bound = 0;
    double dualResidual = 0;
    for (int j = 0; j < form.columns; j++) {
      form.addTo(residuals, j, -primal.stepped[j]);
      cost += form.costs[j] * primal.stepped[j];
      double reduced = form.costs[j] - form.dot(j, dual.stepped);
      double end = reduced > 0 ? lower(j) : upper(j);
      if (Double.isFinite(end)) {
        bound += reduced * end;
      } else {
        dualResidual += reduced * reduced * primal.stepSizes[j];
      }
    }
    for (int i = 0; i < form.rows; i++) {
      bound += form.rightSide[i] * dual.stepped[i];
    }
    return Math.max(
        Math.abs(cost - bound) / (1 + Math.abs(cost) + Math.abs(bound)),
        Math.sqrt(
            Math.max(
                dual.size(residuals) / (1 + dual.size(form.rightSide)),
                dualResidual / (1 + primal.size(form.costs)))));
  }

  @Override
  public double[] values() {
    return form.givenValues(primal.stepped, 1);
  }

  @Override
  public double[] duals() {
    return form.givenDuals(dual.stepped, 1);
  }

  /** The projection puts a column exactly on its bound. */
  @Override
  public byte[] sides() {
    return form.givenSides(
        j -> primal.stepped[j] == lower(j) ? -1 : primal.stepped[j] == upper(j) ? 1 : 0);
  }
}
