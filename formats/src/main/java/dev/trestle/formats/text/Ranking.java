package dev.trestle.formats.text;

import dev.trestle.number.Rational;

/**
 * How one of several objectives counts, in the terms of Gurobi and CPLEX.
 *
 * @param priority a higher one comes first, and equal ones are added up by their weights
 * @param absoluteTolerance how much of its optimum it may give up for those of lower priority
 * @param relativeTolerance the same as a share of that optimum; the greater allowance counts
 */
public record Ranking(
    Rational priority, Rational weight, Rational absoluteTolerance, Rational relativeTolerance) {
  public static final Ranking DEFAULT =
      new Ranking(Rational.ZERO, Rational.ONE, Rational.ZERO, Rational.ZERO);
}
