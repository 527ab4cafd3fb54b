package dev.trestle.real.search;

import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * Interval Newton in the form of Krawczyk (1969): {@code K(X) = c - Y F(c) + (I - Y F'(X)) (X -
 * c)}, with {@code Y} an approximate inverse of the Jacobian. Every root in {@code X} lies in
 * {@code K(X)}. If that is inside {@code X}, there is exactly one.
 */
public final class Krawczyk {
  /** A parameter at the edge of its range is still solved for, if no other will do. */
  private static final double LEAST_ROOM = 1e-6;

  /** A box that is to hold a root gets this much room, besides its relative widening. */
  private static final double PADDING = 1e-12;

  private static final int POLISHING_STEPS = 4;
  private static final int INFLATIONS = 8;

  private final EquationSystem system;

  /** The parameters that are solved for, one for each equation. The others keep their values. */
  private final int[] unknowns;

  private Krawczyk(EquationSystem system, int[] unknowns) {
    this.system = system;
    this.unknowns = unknowns;
  }

  /** For a system with as many equations as parameters. */
  static Krawczyk square(SmoothSystem system) {
    return new Krawczyk(system, IntStream.range(0, system.equations.size()).toArray());
  }

  /** A box near the point that is proved to hold a root, or null. */
  public static Interval @Nullable [] enclose(EquationSystem system, double[] point) {
    Interval[] box = SmoothSystem.points(point);
    int[] unknowns = pivotColumns(system, box);
    return unknowns == null ? null : new Krawczyk(system, unknowns).inflateAround(box);
  }

  /**
   * Whether a square system has exactly one root in a slightly larger box. Further parameters keep
   * their values.
   */
  public static boolean hasOneRootAround(EquationSystem system, Interval[] box) {
    Interval[] around =
        Arrays.stream(box)
            .map(range -> range.plus(new Interval(-PADDING, PADDING)).widened(1 << 24))
            .toArray(Interval[]::new);
    Krawczyk test =
        new Krawczyk(system, IntStream.range(0, system.residuals(box).length).toArray());
    Interval[] image = test.apply(around);
    return image != null && test.isInside(image, around);
  }

  /** Picks independent columns of the Jacobian by elimination, preferring roomy parameters. */
  private static int @Nullable [] pivotColumns(EquationSystem system, Interval[] box) {
    double[][] rows =
        Arrays.stream(system.jacobian(box))
            .map(LevenbergMarquardt::middles)
            .toArray(double[][]::new);
    int[] columns = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double best = 0;
      for (int j = 0; j < box.length; j++) {
        Interval range = system.range(j);
        double room =
            Math.min(1, Math.min(box[j].low() - range.low(), range.high() - box[j].low()));
        double merit = Math.abs(rows[i][j]) * Math.max(LEAST_ROOM, range.isTight() ? 1 : room);
        if (merit > best) {
          best = merit;
          columns[i] = j;
        }
      }
      if (best == 0) {
        return null;
      }
      for (int k = i + 1; k < rows.length; k++) {
        double factor = rows[k][columns[i]] / rows[i][columns[i]];
        for (int j = 0; j < box.length; j++) {
          rows[k][j] -= factor * rows[i][j];
        }
        rows[k][columns[i]] = 0;
      }
    }
    return columns;
  }

  /** Rump's epsilon inflation: grows a box around the Newton iterate until it maps into itself. */
  private Interval @Nullable [] inflateAround(Interval[] start) {
    Interval[] box = start;
    for (int step = 0; step < POLISHING_STEPS + INFLATIONS; step++) {
      Interval[] image = apply(box);
      if (image == null || isInside(image, box)) {
        return image;
      }
      box = image;
      for (int j : unknowns) {
        double slack = box[j].width() / 2 + Double.MIN_NORMAL;
        box[j] =
            step < POLISHING_STEPS
                ? Interval.point(box[j].middle())
                : box[j].plus(new Interval(-slack, slack)).widened(2);
      }
    }
    return null;
  }

  boolean isInside(Interval[] image, Interval[] box) {
    return Arrays.stream(unknowns).allMatch(j -> box[j].surrounds(image[j]));
  }

  /** {@code K(box)}, or null if the system is not smooth and regular enough there. */
  Interval @Nullable [] apply(Interval[] box) {
    int size = unknowns.length;
    Interval[] centre = box.clone();
    for (int j : unknowns) {
      centre[j] = Interval.point(box[j].middle());
    }
    Interval[] residuals = system.residuals(centre);
    Interval[][] jacobian = system.jacobian(box);
    double[][] middles = new double[size][];
    for (int i = 0; i < size; i++) {
      Interval[] gradient = jacobian[i];
      jacobian[i] = Arrays.stream(unknowns).mapToObj(j -> gradient[j]).toArray(Interval[]::new);
      if (!residuals[i].isFinite() || !Arrays.stream(jacobian[i]).allMatch(Interval::isFinite)) {
        return null;
      }
      middles[i] = LevenbergMarquardt.middles(jacobian[i]);
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(middles, false), Double.MIN_NORMAL)
            .getSolver();
    if (!solver.isNonSingular()) {
      return null;
    }
    double[][] inverse = solver.getInverse().getData();
    Interval[] image = box.clone();
    for (int i = 0; i < size; i++) {
      if (!Arrays.stream(inverse[i]).allMatch(Double::isFinite)) {
        return null;
      }
      system.limits().check();
      Interval[] weights = SmoothSystem.points(inverse[i]);
      Interval step = Interval.ZERO;
      for (int j = 0; j < size; j++) {
        Interval entry = i == j ? Interval.ONE : Interval.ZERO;
        for (int k = 0; k < size; k++) {
          if (jacobian[k][j].magnitude() > 0) {
            entry = entry.minus(weights[k].times(jacobian[k][j]));
          }
        }
        step =
            step.minus(weights[j].times(residuals[j]))
                .plus(entry.times(box[unknowns[j]].minus(centre[unknowns[j]])));
      }
      image[unknowns[i]] = centre[unknowns[i]].plus(step);
    }
    return Arrays.stream(image).allMatch(Interval::isFinite) ? image : null;
  }
}
