/**
 * A primal heuristic for vehicle routing: it recognises routes in a plain problem, and searches
 * them by string removal, greedy insertion and simulated annealing (SISR).
 *
 * <p>Recognition turns a circuit, a subcircuit or a {@code routes} constraint into a {@code
 * RoutingProblem}:
 *
 * <ul>
 *   <li>{@code Stops} are its nodes, with fixed arcs contracted.
 *   <li>{@code ArcTerms} finds the variables that the successor of one stop determines.
 *   <li>{@code Precedences} lists what each arc implies about loads and times, and {@code
 *       DimensionReader} sorts that into each {@code Dimension}.
 *   <li>{@code CostReader} reads the objective, and each {@code Budget} on all routes together.
 * </ul>
 *
 * <p>The search knows only the routing problem:
 *
 * <ul>
 *   <li>A {@code Plan} holds the routes, with {@code Labels} that test an insertion in constant
 *       time. It may break windows and budgets, at the prices in {@code Penalties}.
 *   <li>{@code StringRemoval} ruins a part of it, by {@code Proximity}, and {@code GreedyInsertion}
 *       recreates that part.
 *   <li>{@code Annealing} accepts or rejects the result, and {@code RoutingSearch} is the worker.
 *   <li>{@code RoutingOptions} has the tuning values.
 * </ul>
 */
package dev.trestle.search.routing;
