/** Formulas and arithmetic terms, and their exact evaluation. */
package dev.trestle.model.expr;
