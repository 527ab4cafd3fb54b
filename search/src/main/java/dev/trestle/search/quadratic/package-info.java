/**
 * Binary quadratic programmes: problems whose objective and constraints are polynomials of degree
 * two in 0/1 variables.
 *
 * <ul>
 *   <li>{@code BinaryQuadratic} is such a programme, made of {@code QuadraticFunction}s. {@code
 *       BinaryQuadraticReader} recognises it in a problem, with {@code Polynomials} to multiply
 *       out.
 *   <li>{@code QuadraticTabu} is tabu search. {@code TabuMoves} scans its neighbourhood, on the
 *       incremental {@code FlipGains} and the {@code OneHotGroups}.
 *   <li>{@code QuadraticBranchAndBound} proves optima without an LP. A {@code Subcube} is one of
 *       its nodes, and a {@code RowRelaxation} minimises a linear function over that.
 *   <li>A {@code SubcubeBound} is the {@code GilmoreLawlerBound} after a {@code OneHotAscent}, or
 *       the {@code ConvexBound} of the objective after a {@code DiagonalShift}.
 *   <li>{@code EllipsoidBounds} bounds the free integers of convex quadratic constraints, in any
 *       problem.
 * </ul>
 */
@NullMarked
package dev.trestle.search.quadratic;

import org.jspecify.annotations.NullMarked;
