/**
 * The interior-point method for linear programmes, also called the barrier method. It finds a point
 * near the middle of the optimal face, from which the package {@code lp} crosses over to a basis.
 *
 * <ul>
 *   <li>{@code Barrier}: the method. Start here.
 *   <li>{@code StandardForm}: the programme as it sees it.
 *   <li>{@code Iterate}, {@code StartingPoint}: its points and steps, and the first point.
 *   <li>{@code NormalEquations}: the linear system of each step.
 * </ul>
 */
@org.jspecify.annotations.NullMarked
package dev.trestle.real.barrier;
