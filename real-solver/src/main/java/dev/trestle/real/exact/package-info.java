/**
 * Proves in exact arithmetic what the floating-point simplex suggests.
 *
 * <ul>
 *   <li>{@code Certifier}: checks a basis, and refines it if it is wrong. Start here.
 *   <li>{@code ExactBasis}: exact solves with a basis, which {@code BlockSolve} splits into blocks.
 *   <li>{@code Lifting}, {@code ModularFactors}: p-adic lifting, and the LU factors modulo a prime
 *       that it uses.
 *   <li>{@code PadicVector}: the digits that it gives. {@code Reconstruction} finds a fraction from
 *       those.
 *   <li>{@code SubstitutionOrder}, {@code CommonDenominator}: find the other unknowns from a few.
 *   <li>{@code FractionVector}, {@code IntegerLine}: exact vectors.
 * </ul>
 */
package dev.trestle.real.exact;
