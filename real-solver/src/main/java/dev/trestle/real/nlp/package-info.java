/**
 * Smooth non-linear programmes (NLP): their expression graph, a local solver whose results are only
 * estimates, and the proof that a solution lies next to an estimate.
 *
 * <ul>
 *   <li>{@code NonlinearProgram}, {@code Expression}, {@code Row}: the programme, which a {@code
 *       ProgramBuilder} makes. Start here.
 *   <li>{@code Substitution}, {@code Factorization}: variable elimination, and hidden products
 *       among monomials.
 *   <li>{@code ScaleSeparation}: an objective whose scale can be found after its other variables.
 *   <li>{@code Derivatives}, {@code Enclosures}: automatic differentiation at a point, and over a
 *       box.
 *   <li>{@code ExactValues}, {@code ExactRanges}: values and ranges as fractions.
 *   <li>{@code InteriorPoint}: the local solver, with its {@code InteriorPointTolerances}, on a
 *       {@code NewtonSystem}.
 *   <li>{@code NewtonStep}, {@code StepFilter}, {@code Restoration}: its step, its line search, and
 *       its way out when that is stuck.
 *   <li>{@code KktPoint}: turns its {@code Estimate} into a {@code ProvedPoint}.
 * </ul>
 */
package dev.trestle.real.nlp;
