package dev.trestle.search.quadratic;

import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * The bound of the quadratic convex reformulation (Billionnet, Elloumi and Plateau, 2009).
 * Multiples of {@code x^2 - x} and the squares of the equations are zero at every solution, so
 * adding them changes nothing but can make the objective convex. Coordinate descent on the
 * augmented Lagrangian then nears its least over the node, and the tangent there is the bound.
 *
 * <p>Convexity is proved for the matrix as it is in doubles. How far that is from the true function
 * is a sum of roundings, which the margin covers like those of the {@link RowRelaxation}.
 */
final class ConvexBound implements SubcubeBound {
  private static final int MAX_SWEEPS = 60;

  /** The tangent is tried after so many sweeps. */
  private static final int SWEEPS_PER_TEST = 4;

  /** The weight of the squares of the equations, against the norm of the objective's matrix. */
  private static final double SQUARE_WEIGHT = 2;

  /** A node is branched on once descent can gain no more than this part of the gap. */
  private static final double ACCURACY = 0.1;

  private final RowRelaxation relaxation;
  private final LongConsumer work;

  // The function is constant + linear x + x' matrix x.
  private double constant;
  private final double[] linear;
  private final double[][] matrix;

  /** The sum of the sizes of all that went into those. */
  private double magnitude;

  private final DiagonalShift shift;
  private boolean isConvex;

  /** Where the last descent ended, by variable. */
  private final double[] point;

  private final double[] gradient;

  /** The work is told in steps of inner loops. */
  ConvexBound(BinaryQuadratic program, RowRelaxation relaxation, LongConsumer work) {
    this.relaxation = relaxation;
    this.work = work;
    int size = program.size();
    constant = program.objective.constant;
    linear = program.objective.slopes(size);
    matrix = program.objective.matrix(size, 0.5);
    magnitude = program.objective.magnitude;
    double norm = Math.sqrt(Arrays.stream(matrix).mapToDouble(row -> dot(row, row)).sum() / size);
    for (QuadraticFunction row : program.constraints) {
      if (row.isEquation && row.variables.length > 0) {
        addSquare(row, SQUARE_WEIGHT * norm / dot(row.coefficients, row.coefficients));
      }
    }
    shift = new DiagonalShift(matrix, linear, work);
    point = new double[size];
    gradient = new double[size];
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  private void addSquare(QuadraticFunction row, double weight) {
    constant += weight * row.constant * row.constant;
    magnitude += weight * row.magnitude * row.magnitude;
    for (int a = 0; a < row.variables.length; a++) {
      double own = row.coefficients[a];
      linear[row.variables[a]] += weight * own * (2 * row.constant + own);
      for (int b = 0; b < row.variables.length; b++) {
        matrix[row.variables[a]][row.variables[b]] +=
            a == b ? 0 : weight * (own * row.coefficients[b]);
      }
    }
  }

  @Override
  public boolean improve(Subcube root, double target) {
    if (shift.improve()) {
      return true;
    }
    double[] diagonal = shift.provedDiagonal();
    isConvex = diagonal != null;
    for (int j = 0; diagonal != null && j < diagonal.length; j++) {
      matrix[j][j] = diagonal[j];
      linear[j] -= diagonal[j];
      magnitude += 2 * diagonal[j];
    }
    return false;
  }

  @Override
  public double evaluate(Subcube node, double cutoff, double[] reduced) {
    if (!isConvex) {
      return Double.NEGATIVE_INFINITY;
    }
    int[] free = relaxation.free;
    for (int j = 0; j < point.length; j++) {
      point[j] = node.values[j] == Subcube.FREE ? point[j] : node.values[j];
    }
    System.arraycopy(linear, 0, gradient, 0, linear.length);
    for (int j = 0; j < point.length; j++) {
      addRow(j, point[j]);
    }
    double[] multipliers = new double[relaxation.rows];
    for (int sweep = 1; ; sweep++) {
      updateMultipliers(multipliers, reduced);
      for (int k = 0; k < free.length; k++) {
        int j = free[k];
        double next = point[j] - (gradient[j] + reduced[k]) / (2 * matrix[j][j]);
        next = next > 0 ? Math.min(1, next) : 0;
        addRow(j, next - point[j]);
        point[j] = next;
      }
      if (sweep % SWEEPS_PER_TEST == 0) {
        double value = constant + (dot(linear, point) + dot(gradient, point)) / 2;
        double least = tangent(value, reduced);
        if (least > cutoff
            || sweep >= MAX_SWEEPS
            || Math.abs(value - least) < ACCURACY * (cutoff - least)) {
          return least;
        }
      }
    }
  }

  /** Updates the gradient for a change of one variable. */
  private void addRow(int variable, double change) {
    if (change != 0) {
      double[] row = matrix[variable];
      for (int k = 0; k < row.length; k++) {
        gradient[k] += 2 * change * row[k];
      }
      work.accept(row.length / 2);
    }
  }

  /**
   * A step of Uzawa's method. The pull of the rows on each free variable is written to an array.
   */
  private void updateMultipliers(double[] multipliers, double[] pulls) {
    int[] free = relaxation.free;
    Arrays.fill(pulls, 0);
    for (int i = 0; i < multipliers.length; i++) {
      double excess = -relaxation.limits[i];
      double softness = 0;
      for (int k = relaxation.starts[i]; k < relaxation.starts[i + 1]; k++) {
        int j = free[relaxation.columns[k]];
        excess += relaxation.coefficients[k] * point[j];
        softness += relaxation.coefficients[k] * relaxation.coefficients[k] / matrix[j][j];
      }
      multipliers[i] += excess / softness;
      multipliers[i] = relaxation.isEquation[i] ? multipliers[i] : Math.max(0, multipliers[i]);
      for (int k = relaxation.starts[i]; k < relaxation.starts[i + 1]; k++) {
        pulls[relaxation.columns[k]] += multipliers[i] * relaxation.coefficients[k];
      }
    }
    work.accept(8L * relaxation.size());
  }

  /** The least of the tangent at the point, where the function has a value. */
  private double tangent(double value, double[] reduced) {
    int[] free = relaxation.free;
    double least = value - RowRelaxation.ROUNDING * magnitude;
    for (int k = 0; k < free.length; k++) {
      reduced[k] = gradient[free[k]];
      least -= reduced[k] * point[free[k]];
    }
    work.accept(5L * relaxation.size() + 2L * point.length);
    return least + relaxation.minimize(reduced, -1, null);
  }

  /** A variable that is far from whole and sharply curved raises the bound most on both sides. */
  @Override
  public double urgency(int place, double[] reduced) {
    int j = relaxation.free[place];
    return matrix[j][j] * point[j] * (1 - point[j]);
  }
}
