/**
 * Heuristics for large linear problems that keep one floating-point LP, and change only its bounds.
 * They need no search that learns, which takes seconds to load at such sizes. Where the reals far
 * outnumber the integers, a warm basis also saves more than the presolve of a subproblem would.
 *
 * <ul>
 *   <li>{@code LpDiving} solves the root and dives from it.
 *   <li>{@code WarmLns} searches neighbourhoods from the basis of the best solution.
 *   <li>{@code BatchDive} is the search of both. Its {@code RoundingRule} says which way to round.
 *   <li>{@code FloatIncumbent} holds their best point, and decides when to make it exact.
 *   <li>{@code ProblemLp} is their LP. It wraps a {@code LinearRelaxation}, which also serves
 *       problems without integers.
 * </ul>
 */
package dev.trestle.search.diving;
