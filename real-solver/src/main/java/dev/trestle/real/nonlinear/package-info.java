/** The non-linear constraints of the store, which contract intervals. */
package dev.trestle.real.nonlinear;
