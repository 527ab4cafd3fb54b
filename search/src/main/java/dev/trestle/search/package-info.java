/**
 * Picks the search for a model or a goal, and puts its parts together. Start at {@code Router}.
 *
 * <ul>
 *   <li>{@code ModelSearch} and {@code GoalSearch} tell the router what a model and a goal allow.
 *   <li>{@code PresolvedModel} holds the flat problem for all threads, and checks its solutions. A
 *       {@code PortableModel} takes the problem to the executors of a cluster.
 *   <li>{@code ProblemExplorer} is one thread's work on it: the {@code PrimalHeuristics}, and a
 *       {@code ProblemSearch}, which loads it into the search that learns.
 *   <li>{@code LinearProgramSolver} takes the place of that search where there are no integers.
 *   <li>{@code ThreadRole} is the table of what each thread runs.
 *   <li>{@code SubproblemSolver} solves each {@code Subproblem} that a heuristic asks for, and
 *       {@code ComponentSearch} each independent part of the problem. {@code SoftCostLimit} solves
 *       it without a limit that the model puts on its objective.
 *   <li>{@code LearningExplorer} and {@code LearnedAnswers} learn in a mediator's own store, for
 *       goals and for prescribed searches. {@code PuzzleSearch} first tries puzzles depth first.
 *   <li>{@code ScaledIncumbent} turns the best solution into a limit on the search's objective.
 *   <li>{@code ExactTurns} lets the exact searches take turns with one that may never end.
 *   <li>{@code SmoothTurns} does that for the search over boxes, on a small smooth programme.
 * </ul>
 */
package dev.trestle.search;
