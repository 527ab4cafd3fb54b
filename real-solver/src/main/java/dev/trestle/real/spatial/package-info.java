/**
 * Global minimisation of non-linear programmes by spatial branch and bound. It works on a whole
 * programme, without the CDCL search.
 *
 * <ul>
 *   <li>{@code GlobalMinimizer}: picks the method, and reports to a {@code BestPoint}. Start here.
 *   <li>{@code SpatialSearch}, {@code SpatialBranching}: branch and bound over boxes.
 *   <li>{@code IntegerSearch}: branch and bound over integers.
 *   <li>{@code Univariate}, {@code Satisfiability}: the cases that need no search.
 *   <li>{@code LocalMinima}: finds the solutions.
 *   <li>{@code Contractor}, {@code BoxBounds}: narrow and bound a box by intervals and first
 *       derivatives.
 *   <li>{@code Envelopes}, {@code Estimators}: the linear relaxation of a box, and its planes.
 *   <li>{@code Asymptotics}, {@code Series}: bounds toward infinity, by dominant terms.
 *   <li>{@code Rays}: finds the direction in which an objective is unbounded.
 * </ul>
 */
package dev.trestle.real.spatial;
