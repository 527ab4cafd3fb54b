/** A floating-point relaxation of the store, for safe bounds on a box. */
package dev.trestle.real.relaxation;
