/**
 * Posts formulas to the integer, real and Herbrand stores, and flattens what they cannot take as it
 * is. Start at {@link dev.trestle.mediator.Mediator}.
 *
 * <ul>
 *   <li>{@code Mediator}, {@code Settings}, {@code Posted}: the entry point, its options, and its
 *       log of constraints
 *   <li>{@code Poster}: formulas that must hold
 *   <li>{@code Flattener}, {@code Operations}: a variable for each non-linear term
 *   <li>{@code Reifier}, {@code ReifiedReal}: a 0/1 variable for each formula under a connective
 *   <li>{@code NumericTheory}: equalities of terms that turn out to be numbers
 * </ul>
 */
package dev.trestle.mediator;
