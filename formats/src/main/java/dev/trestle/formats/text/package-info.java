/**
 * Reads the bytes, tokens and numbers of a file, and knows their places.
 *
 * <p>This package and the readers throw {@code FormatException}, which is exported and so lives
 * beside {@code ModelFile}, their caller. That is the only cycle among the packages of this module.
 */
package dev.trestle.formats.text;
