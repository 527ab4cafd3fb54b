/**
 * Exact sensitivity analysis at a known optimum of a linear or convex quadratic programme.
 *
 * <ul>
 *   <li>{@code Sensitivity}: dual values, reduced costs and ranges. Start here.
 *   <li>{@code OptimalBasis}: recovers a basis and its duals from the optimal point.
 *   <li>{@code Ranging}: how far a cost or a right side may move before that basis changes.
 *   <li>{@code SlackForm}: rows with whole coefficients and a slack each, as both need them.
 *   <li>{@code RationalTableau}: pivots in fractions, where floating point cannot cope.
 * </ul>
 */
@org.jspecify.annotations.NullMarked
package dev.trestle.real.sensitivity;
