package dev.trestle.search.heuristic;

/**
 * How the search of a subproblem ended.
 *
 * @param improved whether it gave a new best solution
 * @param exhausted whether it ended within its budget, so that the subproblem has nothing better
 */
public record SubproblemResult(boolean improved, boolean exhausted) {}
