/** Reads the bytes, tokens and numbers of a file, and knows their places. */
package dev.trestle.formats.text;
