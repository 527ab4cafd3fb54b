/**
 * Smooth non-linear terms inside the CDCL search (MINLP), by outer approximation and spatial branch
 * and bound. It plugs into the package {@code lp} through {@code SmoothTerms}.
 *
 * <ul>
 *   <li>{@code MinlpTerms}: loads the terms into one search. Start here.
 *   <li>{@code TermColumns}: the column and the grid cell of each node of the terms.
 *   <li>{@code TermPropagator}: interval propagation (FBBT), with reasons.
 *   <li>{@code OuterApproximation}: tangents, secants and McCormick planes, and perspective cuts
 *       for the {@code OnOffVariables}.
 *   <li>{@code RootTightening}: narrows the factors by the LP of the root (OBBT).
 *   <li>{@code ConeCuts}: the tangents of second-order cones.
 *   <li>{@code SpatialSplits}: picks the real to branch on.
 *   <li>{@code LeafRelaxation}: adds planes and asks for splits once the integers are fixed, to
 *       some {@code Precision}.
 *   <li>{@code NonlinearLeaf}: local and global minimisation of the programme that {@code LeafRows}
 *       builds for a leaf.
 *   <li>{@code SpatialOptions}: the tuning values.
 * </ul>
 */
package dev.trestle.search.minlp;
