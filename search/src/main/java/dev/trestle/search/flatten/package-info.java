/**
 * Turns the formulas of a model into a flat {@code Problem}.
 *
 * <ul>
 *   <li>{@code Flattening} is the way in, and knows the way back.
 *   <li>{@code Declarations} reads the top level: domains, and unknowns that are equal.
 *   <li>{@code FunctionalDefinitions} finds the unknowns that are only names, as in FlatZinc.
 *   <li>{@code Encoder} gives variables to subterms, and {@code LogicEncoder} literals to
 *       subformulas. {@code Demands} makes both emit only the halves that are needed.
 *   <li>{@code PriceTables} finds lookups in sums, and {@code GuardedParts} removes needless
 *       guards.
 *   <li>{@code ProblemFormulas} goes the other way, for the solvers that read formulas.
 * </ul>
 */
package dev.trestle.search.flatten;
