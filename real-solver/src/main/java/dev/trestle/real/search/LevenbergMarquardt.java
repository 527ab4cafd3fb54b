package dev.trestle.real.search;

import dev.trestle.kernel.Relation;
import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.MultivariateJacobianFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.jspecify.annotations.Nullable;

/**
 * Looks for an approximate solution by Levenberg-Marquardt. It only suggests, and proves nothing.
 */
final class LevenbergMarquardt implements MultivariateJacobianFunction {
  /** The search ends at a relative step this small. */
  private static final double STEP_TOLERANCE = 1e-14;

  private static final int MAX_EVALUATIONS = 120;

  /** What a point outside a function's domain costs, so that the step to it is rejected. */
  private static final double PENALTY = 1e30;

  /** How far inside an inequality to aim, relative to its terms, so a proof has room. */
  private static final double MARGIN = 1e-12;

  private final SmoothSystem system;

  /** What each residual is divided by, so that equations in huge numbers do not drown the rest. */
  private final double[] scales;

  private LevenbergMarquardt(SmoothSystem system, double[] start) {
    this.system = system;
    scales = new double[system.equations.size() + system.conditions.size()];
    Interval[] box = SmoothSystem.points(start);
    for (int i = 0; i < scales.length; i++) {
      double[] row = gradient(i, box);
      for (int j = 0; j < row.length; j++) {
        scales[i] += Math.abs(row[j]) * (1 + Math.abs(start[j]));
      }
      scales[i] = scales[i] > 1 && Double.isFinite(scales[i]) ? scales[i] : 1;
    }
  }

  /** The equations are numbered first, and then the conditions. */
  private double[] gradient(int i, Interval[] box) {
    if (i < system.equations.size()) {
      return middles(system.gradient(i, box));
    }
    Interval[] gradient = system.zeros();
    system.conditions.get(i - system.equations.size()).form().addGradient(Interval.ONE, gradient);
    return middles(gradient);
  }

  static double @Nullable [] solve(SmoothSystem system, double[] start) {
    LeastSquaresBuilder problem =
        new LeastSquaresBuilder()
            .start(start)
            .model(new LevenbergMarquardt(system, start))
            .target(new double[system.equations.size() + system.conditions.size()])
            .maxEvaluations(MAX_EVALUATIONS)
            .maxIterations(MAX_EVALUATIONS);
    try {
      return new LevenbergMarquardtOptimizer()
          .withParameterRelativeTolerance(STEP_TOLERANCE)
          .optimize(problem.build())
          .getPoint()
          .toArray();
    } catch (MathIllegalStateException noConvergence) {
      return null;
    }
  }

  @Override
  public Pair<RealVector, RealMatrix> value(RealVector point) {
    system.limits.check();
    Interval[] box = SmoothSystem.points(point.toArray());
    int equations = system.equations.size();
    double[] residuals = new double[equations + system.conditions.size()];
    double[][] jacobian = new double[residuals.length][box.length];
    for (int i = 0; i < equations; i++) {
      Interval residual = system.residual(i, box);
      residuals[i] = residual.isFinite() ? residual.middle() : PENALTY;
      jacobian[i] = gradient(i, box);
    }
    for (int i = equations; i < residuals.length; i++) {
      SmoothSystem.Condition condition = system.conditions.get(i - equations);
      double[] row = gradient(i, box);
      double scale = Double.MIN_NORMAL;
      for (int j = 0; j < row.length; j++) {
        scale += Math.abs(row[j]) * Math.max(MARGIN, box[j].magnitude());
      }
      int side = condition.relation().holds(1) ? 1 : -1;
      double shortfall = condition.form().over(box).middle() - side * MARGIN * scale;
      if (condition.relation() != Relation.NE && side * shortfall < 0) {
        residuals[i] = shortfall;
        jacobian[i] = row;
      }
    }
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] /= scales[i];
      for (int j = 0; j < box.length; j++) {
        jacobian[i][j] /= scales[i];
      }
    }
    return new Pair<>(
        new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(jacobian, false));
  }

  static double[] middles(Interval[] row) {
    return Arrays.stream(row).mapToDouble(entry -> entry.isFinite() ? entry.middle() : 0).toArray();
  }
}
