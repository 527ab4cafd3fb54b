/** Reads FlatZinc, as text or as JSON, and prints its solutions. */
package dev.trestle.formats.flatzinc;
