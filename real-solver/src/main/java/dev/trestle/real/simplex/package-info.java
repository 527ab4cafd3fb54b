/**
 * The exact, incremental simplex of the store of reals, as in SMT solvers.
 *
 * <ul>
 *   <li>{@code Simplex}: decides feasibility as bounds come and go, and finds implied equalities.
 *       Start here.
 *   <li>{@code Descent}: minimises from a feasible point.
 *   <li>{@code Tableau}, {@code TableauRow}, {@code Column}: the rows, the variables and the
 *       pivots.
 *   <li>{@code Bound}, {@code DeltaRational}: strict and weak bounds, and values with an
 *       infinitesimal part.
 * </ul>
 */
package dev.trestle.real.simplex;
