package dev.trestle.real.search;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.nonlinear.FunctionGraph;
import dev.trestle.real.nonlinear.Multiplication;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The tangent plane of a convex quadratic form, exactly, as an inequality on its products. */
final class Convexity {
  private static final int MAX_VARIABLES = 100;
  private static final Rational HALF = Rational.of(1, 2);

  private Convexity() {}

  static boolean isProduct(Nonlinear constraint) {
    return constraint instanceof Multiplication
        || (constraint instanceof FunctionGraph graph && graph.isSquare());
  }

  static RealVariable secondFactor(Nonlinear product) {
    return product.operands().get(product.operands().size() - 1);
  }

  /**
   * If the products in a cost make a convex form {@code Q}, then {@code Q(x - p) >= 0} for every
   * {@code p}. Returns that multiplied out, and otherwise zero.
   */
  static LinearForm<RealVariable> tangent(
      RealStore store, LinearForm<RealVariable> cost, Function<RealVariable, Rational> point) {
    List<Nonlinear> products =
        store.pending().stream()
            .filter(
                constraint ->
                    isProduct(constraint) && cost.coefficientOf(constraint.result()).signum() != 0)
            .toList();
    List<RealVariable> factors =
        products.stream().flatMap(product -> product.operands().stream()).distinct().toList();
    if (factors.size() > MAX_VARIABLES) {
      return LinearForm.constant(Rational.ZERO);
    }
    Rational[][] matrix = new Rational[factors.size()][factors.size()];
    Arrays.stream(matrix).forEach(row -> Arrays.fill(row, Rational.ZERO));
    LinearForm.Builder<RealVariable> tangent = new LinearForm.Builder<>();
    for (Nonlinear product : products) {
      RealVariable x = product.operands().get(0);
      RealVariable y = secondFactor(product);
      Rational weight = cost.coefficientOf(product.result());
      int i = factors.indexOf(x);
      int j = factors.indexOf(y);
      matrix[i][j] = matrix[i][j].add(weight.multiply(HALF));
      matrix[j][i] = matrix[j][i].add(weight.multiply(HALF));
      tangent.add(
          Multiplication.shifted(product.result(), x, point.apply(x), y, point.apply(y)), weight);
    }
    return isSemidefinite(matrix, store.engine().limits())
        ? tangent.build()
        : LinearForm.constant(Rational.ZERO);
  }

  /** Symmetric elimination meets no negative pivot, and a zero one only in a zero row. */
  private static boolean isSemidefinite(Rational[][] matrix, Limits limits) {
    for (int k = 0; k < matrix.length; k++) {
      if (matrix[k][k].signum() < 0) {
        return false;
      }
      for (int i = k + 1; i < matrix.length; i++) {
        if (matrix[i][k].signum() == 0) {
          continue;
        }
        if (matrix[k][k].signum() == 0) {
          return false;
        }
        limits.check();
        Rational factor = matrix[i][k].divide(matrix[k][k]);
        for (int j = k + 1; j < matrix.length; j++) {
          matrix[i][j] = matrix[i][j].subtract(factor.multiply(matrix[k][j]));
        }
      }
    }
    return true;
  }
}
