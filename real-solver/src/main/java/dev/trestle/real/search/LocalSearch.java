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
final class LocalSearch implements MultivariateJacobianFunction {
  private static final int MAX_EVALUATIONS = 120;

  /** What a point outside a function's domain costs, so that the step to it is rejected. */
  private static final double PENALTY = 1e30;

  /** How far inside an inequality to aim, relative to its terms, so a proof has room. */
  private static final double MARGIN = 1e-12;

  private final SmoothSystem system;

  private LocalSearch(SmoothSystem system) {
    this.system = system;
  }

  static double @Nullable [] solve(SmoothSystem system, double[] start) {
    LeastSquaresBuilder problem =
        new LeastSquaresBuilder()
            .start(start)
            .model(new LocalSearch(system))
            .target(new double[system.equations.size() + system.conditions.size()])
            .maxEvaluations(MAX_EVALUATIONS)
            .maxIterations(MAX_EVALUATIONS);
    try {
      return new LevenbergMarquardtOptimizer()
          .withParameterRelativeTolerance(1e-14)
          .optimize(problem.build())
          .getPoint()
          .toArray();
    } catch (MathIllegalStateException noConvergence) {
      return null;
    }
  }

  @Override
  public Pair<RealVector, RealMatrix> value(RealVector point) {
    Interval[] box = SmoothSystem.points(point.toArray());
    int equations = system.equations.size();
    double[] residuals = new double[equations + system.conditions.size()];
    double[][] jacobian = new double[residuals.length][box.length];
    for (int i = 0; i < equations; i++) {
      Interval residual = system.residual(i, box);
      residuals[i] = residual.isFinite() ? residual.middle() : PENALTY;
      jacobian[i] = middles(system.gradient(i, box));
    }
    for (int i = equations; i < residuals.length; i++) {
      SmoothSystem.Condition condition = system.conditions.get(i - equations);
      Interval[] gradient = system.zeros();
      condition.form().addGradient(Interval.ONE, gradient);
      double[] row = middles(gradient);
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
    return new Pair<>(
        new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(jacobian, false));
  }

  static double[] middles(Interval[] row) {
    return Arrays.stream(row).mapToDouble(entry -> entry.isFinite() ? entry.middle() : 0).toArray();
  }
}
