/**
 * Interval searches in the store of reals: for a solution, for all of them, or for the best.
 *
 * <ul>
 *   <li>{@code WitnessSearch}: proves that there is a solution, and gives a {@code Witness}. Start
 *       here.
 *   <li>{@code Isolator}: encloses all solutions, by branch and prune.
 *   <li>{@code BoxOptimizer}, {@code LowerBound}: minimise what is not a smooth programme.
 *   <li>{@code Krawczyk}: interval Newton on an {@code EquationSystem}, such as the store's {@code
 *       SmoothSystem}.
 *   <li>{@code LevenbergMarquardt}: approximate solutions for it to start from.
 *   <li>{@code Pieces}, {@code Corners}: exact proofs for piecewise-linear problems, and for linear
 *       ones with irrational constants.
 *   <li>{@code Contraction}, {@code Splitting}, {@code Components}: shaving, bisection, and
 *       independent parts.
 * </ul>
 */
package dev.trestle.real.search;
