/**
 * The floating-point simplex: sparse factors, the dual and primal methods, and the bounds that are
 * safe whatever errors those have made.
 */
package dev.trestle.real.lp;
