/** Proves in exact arithmetic what the floating-point simplex suggests. */
package dev.trestle.real.exact;
