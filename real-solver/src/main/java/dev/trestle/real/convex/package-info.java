/**
 * Convexity: recognising and proving it, the tangents and Lagrangian bounds that it makes valid,
 * and the exact solution of convex quadratic programmes.
 */
package dev.trestle.real.convex;
