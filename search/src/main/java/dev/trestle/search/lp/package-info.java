/**
 * Linear programmes inside the CDCL search: the LP relaxation of the whole model as a propagator,
 * and the exact programme of a leaf. Both turn their duals into reasons that the search learns
 * from. The packages {@code mip} and {@code minlp} build on this one.
 *
 * <ul>
 *   <li>{@code RealConstraints}: the rows over reals in one search. Start here, or at {@code
 *       LpPropagator}.
 *   <li>{@code CellRows}: rounds those rows to integer sums over grid cells, so that they
 *       propagate.
 *   <li>{@code LpPropagator}: solves the relaxation at a node, and prunes it. A tree calls it with
 *       {@code NodeOptions} and gets a {@code NodeResult}.
 *   <li>{@code Linearization}, {@code Hulls}: build the relaxation's rows from clauses, guards and
 *       small domains.
 *   <li>{@code ProductColumns}: gives the cuts of products of integers, and the secants of their
 *       squares.
 *   <li>{@code RowPool}: keeps lazy rows and cuts out of the LP while they are slack.
 *   <li>{@code ReducedCostFixing}, {@code ImpliedBounds}: narrow integers, and bound reals, by the
 *       cutoff.
 *   <li>{@code LpObjective}, {@code Cutoff}: the objective, and which of its values are still
 *       wanted.
 *   <li>{@code Lp}, {@code Columns}, {@code LpRow}: an LP whose bounds follow the search, with safe
 *       bounds and their reasons.
 *   <li>{@code ExactLp}: solves such an LP in exact arithmetic.
 *   <li>{@code LeafProgram}: finds the reals once all integers are fixed, or the reason why there
 *       are none.
 *   <li>{@code Split}: a branching on a column.
 *   <li>{@code SmoothTerms}: what all this needs from non-linear terms.
 *   <li>{@code LpOptions}: the tuning values.
 * </ul>
 */
package dev.trestle.search.lp;
