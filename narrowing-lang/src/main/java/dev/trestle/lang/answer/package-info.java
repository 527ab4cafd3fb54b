/** Writes terms, bindings and pending constraints in source syntax. */
package dev.trestle.lang.answer;
