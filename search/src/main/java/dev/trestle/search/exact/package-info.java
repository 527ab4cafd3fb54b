/**
 * The searches that work in the constraint stores or on the formulas themselves, with no flat
 * problem and no floating-point LP. They are slower, and take what the search that learns cannot.
 *
 * <ul>
 *   <li>{@code SolutionListing} lists and counts, and {@code Labeler} labels integers. {@code
 *       Pacer} decides how often the real solver runs meanwhile.
 *   <li>{@code Improver} is branch and bound on an integer objective, in a prescribed order.
 *   <li>{@code Optimizer} is branch and bound on the exact simplex. {@code ExactBranching} branches
 *       for it, {@code OpenIntegers} watches unbounded ones, and {@code LeafCheck} judges leaves.
 *   <li>{@code NonlinearExplorer} gives a smooth programme to the global minimiser.
 *   <li>{@code LatticeSearch} decides small linear models on unbounded integers, which {@code
 *       ArithmeticReader} reads for it.
 *   <li>{@code Prover} tells proved answers from conditional ones.
 * </ul>
 */
package dev.trestle.search.exact;
