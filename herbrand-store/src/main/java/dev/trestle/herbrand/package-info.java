/**
 * The Herbrand store: finite terms, with unification and disequality. Start at {@link
 * dev.trestle.herbrand.HerbrandStore}.
 *
 * <ul>
 *   <li>{@code HerbrandStore}, {@code Unifier}, {@code Disequality}, {@code Pair}: the two
 *       constraints
 *   <li>{@code TermNode}, {@code Compound}, {@code Symbol}, {@code Numeral}, {@code Letter}: terms
 *       and constants
 *   <li>{@code Variable}, {@code Reference}: logic variables, and their trailed bindings
 *   <li>{@code Foreign}, {@code Theory}: terms that another solver decides, such as integer
 *       variables
 *   <li>{@code TermWalks}: traversals without recursion
 * </ul>
 */
package dev.trestle.herbrand;
