package dev.trestle.search.quadratic;

import dev.trestle.kernel.LinearForm;
import java.util.Arrays;

/** A polynomial of degree two in 0/1 variables, in floating point. It has no squares. */
final class QuadraticFunction {
  /** Doubles add whole numbers exactly up to here. */
  private static final double MAX_EXACT = 0x1p52;

  final double constant;

  // The linear terms.
  final int[] variables;
  final double[] coefficients;

  // The products.
  final int[] firsts;
  final int[] seconds;
  final double[] weights;

  /** As a constraint it is zero if this is set, and otherwise at most zero. */
  final boolean isEquation;

  /** The sum of the sizes of all its numbers. */
  final double magnitude;

  /** The places number the variables of the problem anew. */
  QuadraticFunction(LinearForm<Polynomials.Monomial> form, boolean isEquation, int[] places) {
    this.isEquation = isEquation;
    constant = form.constant().doubleValue();
    int linear = (int) form.variables().stream().filter(term -> !term.isProduct()).count();
    variables = new int[linear];
    coefficients = new double[linear];
    firsts = new int[form.size() - linear];
    seconds = new int[firsts.length];
    weights = new double[firsts.length];
    double sum = Math.abs(constant);
    // Single variables have the lowest indices, so they come first.
    for (int k = 0; k < form.size(); k++) {
      Polynomials.Monomial term = form.variable(k);
      double value = form.coefficient(k).doubleValue();
      sum += Math.abs(value);
      if (k < linear) {
        variables[k] = places[term.first()];
        coefficients[k] = value;
      } else {
        firsts[k - linear] = places[term.first()];
        seconds[k - linear] = places[term.second()];
        weights[k - linear] = value;
      }
    }
    magnitude = sum;
  }

  int terms() {
    return variables.length + weights.length;
  }

  boolean isLinear() {
    return weights.length == 0;
  }

  /** For whole coefficients: whether every sum of its terms is computed exactly. */
  boolean isExact() {
    return magnitude < MAX_EXACT;
  }

  /** Whether it says that exactly one of its variables is 1. */
  boolean isOneHot() {
    return isEquation
        && isLinear()
        && constant != 0
        && Arrays.stream(coefficients).allMatch(coefficient -> coefficient == -constant);
  }

  /** The mean size of its coefficients. */
  double meanCoefficient() {
    return (magnitude - Math.abs(constant)) / Math.max(1, terms());
  }

  /** The linear coefficients of so many variables. */
  double[] slopes(int size) {
    double[] slopes = new double[size];
    for (int k = 0; k < variables.length; k++) {
      slopes[variables[k]] = coefficients[k];
    }
    return slopes;
  }

  /** The symmetric matrix that has each weight, times a factor, in both its places. */
  double[][] matrix(int size, double factor) {
    double[][] matrix = new double[size][size];
    for (int k = 0; k < weights.length; k++) {
      matrix[firsts[k]][seconds[k]] = factor * weights[k];
      matrix[seconds[k]][firsts[k]] = factor * weights[k];
    }
    return matrix;
  }
}
