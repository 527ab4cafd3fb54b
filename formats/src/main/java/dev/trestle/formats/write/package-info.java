/** Writes a model as an LP or an MPS file. */
package dev.trestle.formats.write;
