package dev.trestle.search.lp;

/**
 * How the LP is to be solved at one node of a branch-and-bound tree.
 *
 * @param explainsPrune whether pruning the node gives the bounds to blame, from which a clause is
 *     learned. Otherwise all the decisions are the reason, which costs nothing.
 * @param provesTies whether a tie with the best solution is settled in exact arithmetic. Otherwise
 *     the node survives as tied.
 */
public record NodeOptions(boolean explainsPrune, boolean provesTies) {}
