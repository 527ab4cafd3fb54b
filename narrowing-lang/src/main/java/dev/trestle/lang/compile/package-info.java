/** Compiles checked rules to definitional trees, and lifts local functions out of them. */
package dev.trestle.lang.compile;
