/** The exact, incremental simplex of the store. */
package dev.trestle.real.simplex;
