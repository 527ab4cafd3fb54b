/**
 * Local search on the whole model, and other heuristics that need neither an LP nor a known
 * structure.
 *
 * <ul>
 *   <li>The workers are {@code LocalSearch}, {@code NeighbourhoodRepair} (of a {@code
 *       NearSolution}), {@code FixAndPropagate} (with {@code BoundPropagation}) and {@code
 *       Undercover}.
 *   <li>A {@code Network} is the problem as {@code Cell}s under linear {@code SoftRow}s. {@code
 *       ProblemEncoder}, {@code GlobalEncoder} and {@code FormulaEncoder} write it into a {@code
 *       NetworkBuilder}. {@code ImplicationGroups} merges rows. {@code Equations} and {@code
 *       FollowerFinder} find more variables that follow from others, and {@code DependencyOrder}
 *       sorts them.
 *   <li>A {@code Definition} computes a cell: {@code ValueTests}, {@code SumDefinition}, {@code
 *       Follower}, {@code ElementDefinition}, {@code OperationDefinition} and {@code FirstTrue};
 *       and for the violation of a global over {@code ShiftedCell}s, {@code Overlap}, {@code
 *       TableDistance} and the {@code Measure}s of {@code Violations}.
 *   <li>An {@code Assignment} makes and scores moves incrementally, with a {@code RankQueue}, and
 *       keeps the {@code BestAssignment}. {@code MoveGenerator} draws moves, among them the {@code
 *       JumpValue}. {@code BestMove} picks one, and {@code CompoundMoves} chains them. A {@code
 *       Walker} holds all this for one network.
 *   <li>A {@code Round} runs a {@code Strategy}: {@code WeightingSearch} or {@code
 *       WeightedAnnealing}. Both steer the {@code Weights}, and are tuned by {@code
 *       LocalSearchOptions}.
 * </ul>
 */
package dev.trestle.search.local;
