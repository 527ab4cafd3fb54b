/** Polynomials in one variable with whole coefficients, and their real roots, all exact. */
package dev.trestle.real.polynomial;
