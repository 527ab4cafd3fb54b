/** Searches the store of reals: for a solution, for all of them or for the best. */
package dev.trestle.real.search;
