/** Propagators for sums, products and the other integer functions. */
package dev.trestle.fd.arithmetic;
