/** What the Java API prints: expressions, constraints and the log of a search. */
package dev.trestle.model.text;
