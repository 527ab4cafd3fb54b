/** Reads a model from a file of MPS, LP or FlatZinc, and writes one as MPS or LP. */
package dev.trestle.formats;
