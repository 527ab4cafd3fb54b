/**
 * Propagators for Boolean logic on 0/1 variables. Clause learning replaces them by clauses of its
 * own.
 *
 * <ul>
 *   <li>{@code Literal}: a 0/1 variable or its negation
 *   <li>{@code Clause}, {@code Consequence}: a disjunction, plain or reified
 * </ul>
 */
package dev.trestle.fd.logic;
