/**
 * Makes a flat problem smaller, and then takes it apart for one search.
 *
 * <p>Once for all threads, {@code Presolver} propagates what is fixed and runs {@code
 * LinearPresolve}.
 *
 * <p>Each search then makes a {@code MixedModel}: integers in a store of their own, and a {@code
 * RealRow} for each linear constraint on reals.
 *
 * <ul>
 *   <li>{@code Separation} separates the two, with the help of {@code LinearParts}. {@code
 *       DisjunctionBounds} adds the hull of each disjunction.
 *   <li>{@code RealPresolve} removes the reals that only name sums of integers, and {@code
 *       WideIntegers} makes columns of the integers that have no bounds.
 *   <li>{@code RealBounds} bounds the reals, and {@code Grid} gives each bounded one an integer.
 *   <li>{@code IntegerProducts} makes products with an integer linear. {@code TermReader} and
 *       {@code QuadraticForms} turn the other operations into {@code NonlinearTerms}.
 * </ul>
 */
package dev.trestle.search.presolve;
