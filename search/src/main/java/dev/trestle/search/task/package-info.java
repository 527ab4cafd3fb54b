/**
 * What every search is asked, and what it answers.
 *
 * <ul>
 *   <li>A {@code Task} is some formulas with an objective, and a {@code SearchRequest} the user's
 *       phases and hints.
 *   <li>{@code SolutionCheck} evaluates the formulas at a solution, without any solver. {@code
 *       OwnBounds} keeps an enclosed value within its variable's bounds.
 *   <li>An {@code Optimum} says how an optimisation ended.
 * </ul>
 */
package dev.trestle.search.task;
