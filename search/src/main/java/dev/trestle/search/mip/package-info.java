/**
 * Mixed-integer programming by branch and cut, on the LP relaxation of the package {@code lp} and
 * on top of a CDCL search.
 *
 * <ul>
 *   <li>{@code BranchAndCut}: takes turns among cuts, the tree and the heuristics. Start here.
 *   <li>{@code CdclRuns}: what it needs from the CDCL search.
 *   <li>{@code CutLoop}: the rounds of cuts. {@code Separators} runs the plug-ins of {@code
 *       real.cuts}, the clique and implied-bound cuts of {@code ProbingCuts}, and the {@code
 *       GlobalCuts}.
 *   <li>{@code TreeSearch}: best-first branch and bound with plunging, over the {@code TreeNode}s
 *       in {@code OpenNodes}. {@code ActivePath} moves the learner from one node to another.
 *   <li>{@code NodeLedger}: spreads one tree over searches that talk only between rounds.
 *   <li>{@code LpBranching}: picks decisions, by {@code ReliableBranching} and its {@code
 *       PseudoCosts}.
 *   <li>{@code LpHeuristics}: schedules the primal heuristics. Each is an {@code LpHeuristic}, and
 *       some start from an {@code LpPoint}.
 *   <li>{@code Diving}, {@code FeasibilityPump}: the heuristics of those names.
 *   <li>{@code FixingNeighbourhood}: RINS and RENS, under assumptions.
 *   <li>{@code NearBoundSearch}, {@code BoxSearch}: search near the bound of the objective, and
 *       near the LP point of unbounded integers.
 *   <li>{@code TreeOptions}, {@code CutLoopOptions}, {@code BranchingOptions}, {@code
 *       HeuristicOptions}: the tuning values.
 * </ul>
 */
package dev.trestle.search.mip;
