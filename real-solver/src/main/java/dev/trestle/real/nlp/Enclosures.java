package dev.trestle.real.nlp;

import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Automatic differentiation in interval arithmetic: encloses the values and derivatives of a
 * programme over a box. A gradient is unbounded unless its node is continuous on the whole box, so
 * the mean value theorem holds for every one.
 */
public final class Enclosures {
  private final NonlinearProgram program;
  private final Interval[] values;
  private final Interval[][] gradients;
  private final BitSet kinked = new BitSet();

  public Enclosures(NonlinearProgram program, Interval[] box) {
    this.program = program;
    values = program.enclose(box);
    gradients = new Interval[values.length][];
    for (Expression node : program.nodes()) {
      Interval[] gradient = new Interval[node.support.length];
      Arrays.fill(gradient, node.kind() == Expression.Kind.VARIABLE ? Interval.ONE : Interval.ZERO);
      boolean smooth = isSmooth(node);
      for (int position = 0; position < node.arity() && smooth; position++) {
        Interval partial = partial(node, position);
        Interval[] inner = gradients[node.operands[position].index];
        if (inner.length > 0
            && (!partial.isFinite() || kinked.get(node.operands[position].index))) {
          kinked.set(node.index);
        }
        for (int j = 0; j < inner.length; j++) {
          int place = node.places[position][j];
          gradient[place] = gradient[place].plus(partial.times(inner[j]));
        }
      }
      if (!smooth) {
        Arrays.fill(gradient, Interval.ALL);
      }
      gradients[node.index] = gradient;
    }
  }

  private boolean isSmooth(Expression node) {
    if (value(node).isEmpty()) {
      return false;
    }
    return switch (node.kind()) {
      case QUOTIENT -> !value(node.operand(1)).contains(0);
      case FUNCTION -> node.function() != Elementary.TAN || value(node).isFinite();
      default -> true;
    };
  }

  /**
   * Whether the gradient of a node may not be the slope of a tangent. That of {@code sqrt(x y)} is
   * zero at the origin, since it is an unbounded slope times zero.
   */
  public boolean isKinked(Expression node) {
    return kinked.get(node.index);
  }

  public Interval value(Expression node) {
    return values[node.index];
  }

  /** The derivatives by the variables of the node's support. The array must not be changed. */
  public Interval[] gradient(Expression node) {
    return gradients[node.index];
  }

  /** Adds a multiple of the gradient of a node to a vector with a place for every variable. */
  public void addGradient(Expression node, Interval weight, Interval[] sum) {
    for (int j = 0; j < node.support.length; j++) {
      sum[node.support[j]] = sum[node.support[j]].plus(weight.times(gradients[node.index][j]));
    }
  }

  public static Interval[] zeros(int length) {
    Interval[] zeros = new Interval[length];
    Arrays.fill(zeros, Interval.ZERO);
    return zeros;
  }

  private Interval partial(Expression node, int position) {
    return switch (node.kind()) {
      case VARIABLE, SUM -> node.factor(position);
      case PRODUCT -> value(node.operand(1 - position));
      case QUOTIENT ->
          (position == 0 ? Interval.ONE : value(node).negate()).divide(value(node.operand(1)));
      case FUNCTION -> node.function().slope(value(node.operand(0)));
    };
  }

  /**
   * Encloses the Hessian of a weighted sum of nodes, or returns null if that is not smooth here.
   *
   * @param weights one for each node; they are used up as adjoints
   * @param fromBelow whether the matrices may lack a positive semidefinite part, which makes the
   *     enclosure narrower
   */
  public Interval @Nullable [][] hessian(Interval[] weights, boolean fromBelow) {
    Interval[][] hessian = new Interval[program.size()][];
    Arrays.setAll(hessian, unused -> zeros(program.size()));
    for (int k = values.length - 1; k >= program.size(); k--) {
      Expression node = program.nodes().get(k);
      if (weights[k].magnitude() == 0 || node.support.length == 0) {
        continue;
      }
      if (!isSmooth(node)
          || (node.kind() == Expression.Kind.FUNCTION
              && partial(node, 0).equals(Interval.ALL)
              && !node.isSquare())) {
        return null;
      }
      for (int position = 0; position < node.arity(); position++) {
        int operand = node.operands[position].index;
        weights[operand] = weights[operand].plus(weights[k].times(partial(node, position)));
      }
      Expression last = node.operands[node.arity() - 1];
      Interval own = Interval.ZERO;
      if (node.kind() == Expression.Kind.PRODUCT) {
        outer(node.operand(0), last, weights[k], hessian);
      } else if (node.kind() == Expression.Kind.QUOTIENT) {
        Interval scale = weights[k].divide(value(last).square());
        outer(node.operand(0), last, scale.negate(), hessian);
        own = scale.times(value(node));
      } else if (node.kind() == Expression.Kind.FUNCTION) {
        own = weights[k].times(node.function().curvature(value(last))).times(0.5);
      }
      if (own.isEmpty() || Double.isInfinite(own.low())) {
        return null;
      }
      outer(last, last, fromBelow ? Interval.point(own.low()) : own, hessian);
    }
    return hessian;
  }

  /** Adds {@code weight * (a b' + b a')}, for the gradients of two nodes. */
  private void outer(Expression a, Expression b, Interval weight, Interval[][] hessian) {
    for (int i = 0; i < a.support.length && weight.magnitude() > 0; i++) {
      for (int j = 0; j < b.support.length; j++) {
        int row = a.support[i];
        int column = b.support[j];
        Interval term =
            weight.times(
                a == b && i == j ? gradient(a)[i].square() : gradient(a)[i].times(gradient(b)[j]));
        hessian[row][column] = hessian[row][column].plus(term);
        hessian[column][row] = hessian[column][row].plus(term);
      }
    }
  }
}
