/**
 * Lazy clause generation (LCG): the policies of the CDCL search, which all learn into the same
 * clauses. Start at {@code LearningSearch}.
 *
 * <ul>
 *   <li>{@code PolicyScheduler} shares the work among each {@code Policy} and the heuristics.
 *   <li>{@code RestartSearch} makes complete runs by VSIDS or by the user's {@code Guidance},
 *       {@code CoreSearch} raises the bound by cores, {@code NeighbourhoodSearch} is LNS under
 *       assumptions, {@code LpSearch} runs branch and cut, and {@code Inprocessing} probes.
 *   <li>{@code Runs} starts each run from the root under the bound of the {@code Incumbent}, and
 *       {@code Decisions} picks its literals.
 *   <li>A {@code Snapshot} is a solution that guides decisions. {@code SolutionImport} makes one of
 *       a heuristic's solution.
 *   <li>{@code Exchange} passes clauses and solutions among threads. A {@code Relay} does so
 *       between rounds, among searches whose models have the same {@code Digest}.
 *   <li>{@code AssumptionCore} finds the assumptions that conflict.
 *   <li>{@code LearningOptions} has the tuning values.
 * </ul>
 */
package dev.trestle.search.lcg;
