/** Runs programs of the language from Java. Start at {@link dev.trestle.toy.ToyProgram}. */
package dev.trestle.toy;
