/** Reads and writes the MPS and LP formats. */
package dev.trestle.formats.linear;
