package dev.trestle.real.nlp;

import dev.trestle.real.interval.Interval;
import java.util.Arrays;

/**
 * Automatic differentiation of a programme at a point, in floating point. Gradients go forward
 * through the graph, each over the variables of its node, and the Hessian comes from reverse-mode
 * adjoints.
 */
final class Derivatives {
  /** Takes the entries of a Hessian on and below the diagonal, always in the same order. */
  interface Entries {
    void add(int row, int column, double value);
  }

  final double[] values;
  final double[][] gradients;
  private final Expression[] nodes;
  private final int size;

  Derivatives(NonlinearProgram program) {
    nodes = program.nodes().toArray(new Expression[0]);
    size = program.size();
    values = new double[nodes.length];
    gradients = new double[nodes.length][];
    Arrays.setAll(
        gradients, k -> k < size ? new double[] {1} : new double[nodes[k].support.length]);
  }

  /** Computes the values, and returns whether all of them are finite. */
  boolean moveTo(double[] point) {
    System.arraycopy(point, 0, values, 0, size);
    for (int k = size; k < nodes.length; k++) {
      values[k] = value(nodes[k]);
      if (!Double.isFinite(values[k])) {
        return false;
      }
    }
    return true;
  }

  private double operand(Expression node, int position) {
    return values[node.operands[position].index];
  }

  private double value(Expression node) {
    return switch (node.kind()) {
      case VARIABLE, SUM -> {
        double sum = node.factors[node.operands.length];
        for (int k = 0; k < node.operands.length; k++) {
          sum += node.factors[k] * operand(node, k);
        }
        yield sum;
      }
      case PRODUCT -> operand(node, 0) * operand(node, 1);
      case QUOTIENT -> operand(node, 0) / operand(node, 1);
      case FUNCTION ->
          node.isSquare()
              ? operand(node, 0) * operand(node, 0)
              : middle(node.function().image(Interval.point(operand(node, 0))));
    };
  }

  private static double middle(Interval range) {
    return range.isFinite() ? range.middle() : Double.NaN;
  }

  private double partial(Expression node, int position) {
    return switch (node.kind()) {
      case VARIABLE, SUM -> node.factors[position];
      case PRODUCT -> operand(node, 1 - position);
      case QUOTIENT -> (position == 0 ? 1 : -values[node.index]) / operand(node, 1);
      case FUNCTION ->
          node.isSquare()
              ? 2 * operand(node, 0)
              : middle(node.function().slope(Interval.point(operand(node, 0))));
    };
  }

  /** Computes the gradients at the present point, and returns whether all of them are finite. */
  boolean differentiate() {
    boolean isFinite = true;
    for (int k = size; k < nodes.length; k++) {
      Expression node = nodes[k];
      double[] gradient = gradients[k];
      Arrays.fill(gradient, 0);
      for (int position = 0; position < node.operands.length; position++) {
        double partial = partial(node, position);
        double[] inner = gradients[node.operands[position].index];
        isFinite &= inner.length == 0 || Double.isFinite(partial);
        int[] places = node.places[position];
        for (int j = 0; j < inner.length; j++) {
          gradient[places[j]] += partial * inner[j];
        }
      }
    }
    return isFinite;
  }

  /** Gives the Hessian of a weighted sum of nodes. The weights are used up as adjoints. */
  void hessian(double[] weights, Entries entries) {
    for (int k = nodes.length - 1; k >= size; k--) {
      Expression node = nodes[k];
      for (int position = 0; position < node.operands.length && weights[k] != 0; position++) {
        weights[node.operands[position].index] += weights[k] * partial(node, position);
      }
      if (node.kind() == Expression.Kind.PRODUCT) {
        outer(node.operands[0], node.operands[1], weights[k], entries);
      } else if (node.kind() == Expression.Kind.QUOTIENT) {
        double scale = weights[k] / (operand(node, 1) * operand(node, 1));
        outer(node.operands[0], node.operands[1], -scale, entries);
        outer(node.operands[1], node.operands[1], scale * values[k], entries);
      } else if (node.kind() == Expression.Kind.FUNCTION) {
        double second =
            node.isSquare()
                ? 2
                : middle(node.function().curvature(Interval.point(operand(node, 0))));
        outer(
            node.operands[0],
            node.operands[0],
            weights[k] == 0 ? 0 : weights[k] * second / 2,
            entries);
      }
    }
  }

  /** Adds {@code weight * (a b' + b a')}, for the gradients of two nodes. */
  private void outer(Expression a, Expression b, double weight, Entries entries) {
    double[] left = gradients[a.index];
    double[] right = gradients[b.index];
    boolean same = a == b;
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j < (same ? i + 1 : right.length); j++) {
        int row = a.support[i];
        int column = b.support[j];
        entries.add(
            Math.max(row, column),
            Math.min(row, column),
            (same || row == column ? 2 : 1) * weight * left[i] * right[j]);
      }
    }
  }
}
