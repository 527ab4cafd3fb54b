/**
 * Convexity: proving it, the tangents and Lagrangian bounds that it makes valid, and the exact
 * solution of convex quadratic programmes.
 *
 * <ul>
 *   <li>{@code Convexity}, {@code Semidefinite}: prove an expression convex, and a matrix positive
 *       semidefinite.
 *   <li>{@code Signs}, {@code PowerConcavity}, {@code Perspective}: the rules of composition.
 *   <li>{@code Cones}: finds second-order cones, and gives each a convex function.
 *   <li>{@code Quadratic}, {@code SumOfSquares}: a quadratic function, and the same as squares of
 *       linear forms.
 *   <li>{@code Ellipsoid}, {@code ConcaveRays}: bounds from a strictly convex quadratic, and
 *       directions in which another falls for ever.
 *   <li>{@code Tangents}, {@code LagrangianBound}: safe tangent planes, and safe bounds from
 *       multipliers.
 *   <li>{@code ExactQuadratic}: solves a convex QP exactly. {@code ActiveSetProposal} asks {@code
 *       OjAlgo} for a start.
 * </ul>
 */
package dev.trestle.real.convex;
