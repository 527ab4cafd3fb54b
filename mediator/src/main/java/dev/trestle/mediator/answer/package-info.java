/**
 * Turns the state of the stores into formulas for people to read.
 *
 * <ul>
 *   <li>{@code Residuals}: the constraints that are still pending
 *   <li>{@code Elimination}: removes hidden reals by Gauss and Fourier-Motzkin
 *   <li>{@code LinearText}: arranges a linear comparison
 *   <li>{@code Crossings}: the bridges, and what has crossed them
 * </ul>
 */
package dev.trestle.mediator.answer;
