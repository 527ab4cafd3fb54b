package dev.trestle.real.nlp;

import dev.trestle.kernel.Limits;
import dev.trestle.real.cholesky.SparseLdl;
import dev.trestle.real.cholesky.Supernodes;
import java.util.Arrays;

/**
 * The KKT system that an interior point method solves for its Newton step: the equilibrated matrix
 * {@code [H + D, J'; J, -E]}. Its lines are the variables, and after them the rows.
 */
final class NewtonSystem {
  /** If adding this much does not make it definite, the step is given up. */
  private static final double MAX_CONVEXIFICATION = 1e20;

  /** The least that is added to the diagonal of a Hessian that is not positive definite. */
  private static final double LEAST_CONVEXIFICATION = 1e-6;

  /** Equilibration scales a line up by no more than this. */
  private static final double MAX_SCALE = 1e8;

  /** Added to the diagonal, so that the matrix is quasi-definite. */
  private static final double REGULARISATION = 1e-9;

  /** Regularisation holds back large variables, so those that have a barrier get less of it. */
  private static final double LIGHT_REGULARISATION = 1e-13;

  /** The rounds of scaling that bring the largest entry of each line near 1. */
  private static final int EQUILIBRATIONS = 6;

  /** Iterative refinement stops at this relative residual. */
  private static final double ACCURACY = 1e-13;

  /** The rounds of iterative refinement in each solve. */
  private static final int REFINEMENTS = 4;

  /** A variable is this times its scaled self. A row is its scaled self divided by this. */
  final double[] scales;

  private final NonlinearProgram program;
  private final Derivatives derivatives;
  private final SparseLdl ldl;
  private final int size;

  // The entries of the Hessian in the order in which they come, and then those of the Jacobian.
  private int[] rows = new int[16];
  private int[] columns = new int[16];
  private final double[] values;
  private final int[] positions;
  private int count;

  /** Zero for a variable that is fixed, and otherwise its scale. */
  private final double[] masks;

  // The matrix that was last factored: the scaled values, and what is added on its diagonal.
  private final double[] entries;
  private final double[] diagonalEntries;

  private double convexification;

  NewtonSystem(NonlinearProgram program, Derivatives derivatives, Limits limits) {
    this.program = program;
    this.derivatives = derivatives;
    size = program.size();
    scales = new double[program.constraints()];
    masks = new double[scales.length];
    diagonalEntries = new double[scales.length];
    visit(
        0,
        new double[scales.length],
        (row, column, value) -> {
          if (count == rows.length) {
            rows = Arrays.copyOf(rows, 2 * count);
            columns = Arrays.copyOf(columns, 2 * count);
          }
          rows[count] = row;
          columns[count++] = column;
        });
    ldl = new SparseLdl(new Supernodes(pattern(), limits), limits);
    values = new double[count];
    entries = new double[count];
    positions = new int[count];
    Arrays.setAll(positions, k -> ldl.position(rows[k], columns[k]));
  }

  private int[][] pattern() {
    int[] lengths = new int[scales.length];
    for (int k = 0; k < count; k++) {
      lengths[rows[k]]++;
      lengths[columns[k]]++;
    }
    int[][] pattern = new int[lengths.length][];
    Arrays.setAll(pattern, i -> new int[lengths[i]]);
    for (int k = 0; k < count; k++) {
      pattern[rows[k]][--lengths[rows[k]]] = columns[k];
      pattern[columns[k]][--lengths[columns[k]]] = rows[k];
    }
    int[] marks = new int[lengths.length];
    for (int i = 0; i < pattern.length; i++) {
      int kept = 0;
      marks[i] = i + 1;
      for (int j : pattern[i]) {
        if (marks[j] != i + 1) {
          marks[j] = i + 1;
          pattern[i][kept++] = j;
        }
      }
      pattern[i] = Arrays.copyOf(pattern[i], kept);
    }
    return pattern;
  }

  private void visit(double weight, double[] multipliers, Derivatives.Entries visitor) {
    double[] weights = new double[derivatives.values.length];
    weights[program.objective().index] = weight;
    for (int i = size; i < scales.length; i++) {
      weights[program.constraint(i).expression().index] += multipliers[i];
    }
    derivatives.hessian(weights, visitor);
    for (int i = size; i < scales.length; i++) {
      Expression row = program.constraint(i).expression();
      for (int j = 0; j < row.support.length; j++) {
        visitor.add(i, row.support[j], derivatives.gradients[row.index][j]);
      }
    }
  }

  /** Takes the derivatives of the Lagrangian at the present point. */
  void update(double weight, double[] multipliers) {
    count = 0;
    visit(weight, multipliers, (row, column, value) -> values[count++] = value);
  }

  /** Scales the Jacobian so that the greatest entry of each line is about 1 (Ruiz, 2001). */
  void equilibrate(boolean variablesToo) {
    Arrays.fill(scales, 1);
    for (int round = 0; round < EQUILIBRATIONS; round++) {
      double[] greatest = new double[scales.length];
      for (int k = 0; k < values.length; k++) {
        double entry = Math.abs(values[k]) * scales[rows[k]] * scales[columns[k]];
        if (rows[k] >= size && Double.isFinite(entry)) {
          greatest[rows[k]] = Math.max(greatest[rows[k]], entry);
          greatest[columns[k]] = Math.max(greatest[columns[k]], entry);
        }
      }
      for (int j = variablesToo ? 0 : size; j < scales.length; j++) {
        scales[j] =
            greatest[j] == 0
                ? scales[j]
                : Math.min(variablesToo ? MAX_SCALE : 10, scales[j] / Math.sqrt(greatest[j]));
      }
    }
  }

  /**
   * Factors with a diagonal added. Unless the Hessian is known to be convex, it is shifted until
   * the inertia is that of a minimum (Wächter and Biegler, 2006). Returns false if it never is.
   */
  boolean factor(double[] diagonal, boolean[] fixed, boolean convex) {

    double[] shifts = new double[scales.length];
    for (int j = 0; j < scales.length; j++) {
      masks[j] = fixed[j] ? 0 : scales[j];
      diagonalEntries[j] = fixed[j] ? 1 : diagonal[j] * scales[j] * scales[j];
      shifts[j] =
          j >= size
              ? -REGULARISATION
              : convex && diagonal[j] > 0 ? LIGHT_REGULARISATION : REGULARISATION;
    }
    for (int k = 0; k < values.length; k++) {
      double mask = masks[rows[k]] * masks[columns[k]];
      entries[k] = mask == 0 ? 0 : values[k] * mask;
    }
    double added = 0;
    while (countPositivePivots(shifts, convex) != size) {
      double next = added > 0 ? 8 * added : Math.max(LEAST_CONVEXIFICATION, convexification / 4);
      if (next > MAX_CONVEXIFICATION) {
        return false;
      }
      for (int j = 0; j < size; j++) {
        diagonalEntries[j] += next - added;
      }
      added = next;
    }
    convexification = added;
    return true;
  }

  private int countPositivePivots(double[] shifts, boolean convex) {
    ldl.clear();
    for (int j = 0; j < diagonalEntries.length; j++) {
      ldl.add(ldl.position(j, j), diagonalEntries[j]);
    }
    for (int k = 0; k < entries.length; k++) {
      ldl.add(positions[k], entries[k]);
    }
    return ldl.factor(shifts, convex);
  }

  double[] solve(double[] rightSide) {
    double[] scaled = new double[masks.length];
    for (int j = 0; j < scaled.length; j++) {
      scaled[j] = masks[j] == 0 ? 0 : rightSide[j] * masks[j];
    }
    double[] solution = refinedSolution(scaled);
    for (int j = 0; j < scaled.length; j++) {
      solution[j] *= masks[j];
    }
    return solution;
  }

  /** Solves with the matrix itself, refining away the effect of the shifts while that pays. */
  private double[] refinedSolution(double[] wanted) {
    double[] x = wanted.clone();
    ldl.solve(x);
    double[] residual = residual(wanted, x);
    for (int round = 0; round < REFINEMENTS && norm(residual) > ACCURACY * norm(wanted); round++) {
      double before = norm(residual);
      double[] better = residual;
      ldl.solve(better);
      for (int k = 0; k < x.length; k++) {
        better[k] += x[k];
      }
      residual = residual(wanted, better);
      x = norm(residual) < before ? better : x;
      if (!(norm(residual) < before / 2)) {
        break;
      }
    }
    return x;
  }

  private static double norm(double[] vector) {
    double norm = 0;
    for (double entry : vector) {
      norm += Math.abs(entry);
    }
    return norm;
  }

  private double[] residual(double[] wanted, double[] x) {
    double[] residual = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      residual[j] = wanted[j] - diagonalEntries[j] * x[j];
    }
    for (int k = 0; k < entries.length; k++) {
      residual[rows[k]] -= entries[k] * x[columns[k]];
      residual[columns[k]] -= rows[k] == columns[k] ? 0 : entries[k] * x[rows[k]];
    }
    return residual;
  }
}
