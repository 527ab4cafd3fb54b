/**
 * Large neighbourhood search (LNS): most of a solution is fixed, and the rest is solved as a small
 * problem of its own.
 *
 * <ul>
 *   <li>{@code AdaptiveLns} is the bandit that picks a {@code Neighbourhood} and its size.
 *   <li>{@code Selections} choose the variables to free: at random (mutation), along the constraint
 *       graph, by value or in a window of time.
 *   <li>{@code KeptValues} keeps the values of the others, and {@code KeptOrders} just their order.
 *   <li>{@code LpNeighbourhoods} are RINS and RENS. {@code Crossover} combines two solutions.
 *   <li>{@code RelaxAndFix} builds a first solution of a linear model, stage by stage.
 *   <li>{@code VariableRoles} tells decisions from the variables that follow them.
 * </ul>
 */
package dev.trestle.search.lns;
