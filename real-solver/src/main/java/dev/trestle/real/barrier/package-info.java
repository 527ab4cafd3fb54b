/**
 * The methods for linear programmes that keep no basis. Each finds a point near the optimal face,
 * from which the package {@code lp} crosses over to a basis.
 *
 * <ul>
 *   <li>{@code Barrier}: the interior-point method. Start here.
 *   <li>{@code Pdhg}: the first-order method, for matrices that are too dear to factorise.
 *   <li>{@code IterativeMethod}: what the two have in common.
 *   <li>{@code StandardForm}: the programme as they see it.
 *   <li>{@code Iterate}, {@code StartingPoint}: the barrier's points and steps, and its first.
 *   <li>{@code NormalEquations}: the linear system of each step.
 * </ul>
 */
@org.jspecify.annotations.NullMarked
package dev.trestle.real.barrier;
