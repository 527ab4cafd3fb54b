/**
 * What all primal heuristics share. A heuristic reads the {@code Problem} and looks for good
 * solutions. It needs no proof: it may use floating point and may be wrong, since its {@code
 * HeuristicContext} admits a solution only after an exact check. The {@code SolutionPool} keeps
 * some of those.
 */
package dev.trestle.search.heuristic;
