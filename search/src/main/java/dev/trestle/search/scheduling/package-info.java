/**
 * Primal heuristics for schedules and packings. They search over orders in place of times, and
 * {@code SchedulingHeuristics} picks those that suit a problem.
 *
 * <ul>
 *   <li>{@code ProjectReader} recognises a {@code Project}, and {@code StripReader} a {@code Strip}
 *       of rectangles. {@code TimeRows} reads rows as precedences, {@code Cliques} finds machines
 *       in each {@code Disjunction} of them, and {@code Choices} finds the modes that each {@code
 *       Amount} depends on.
 *   <li>{@code ShopSearch} minimises the makespan of a {@code Shop}, by {@code TabuSearch} on its
 *       {@code DisjunctiveGraph}.
 *   <li>{@code ActivityListSearch} takes any project. {@code SerialGeneration} makes a {@code
 *       ProjectPlan} from an order, with a {@code Profile} for each resource. {@code PriorityRules}
 *       give the first orders, and a {@code Population} keeps the good plans.
 *   <li>{@code SequenceSearch} anneals sequences on machines by {@code SequenceMoves}. {@code
 *       StartCosts} gives each start a {@code ConvexCost}, which {@code SequenceTiming} minimises.
 *   <li>{@code PackingSearch} anneals the order in which a {@code Skyline} takes the rectangles.
 *   <li>{@code OrderWorker} runs any such {@code OrderSearch}, and hands in its best. {@code
 *       Tuning} has the settings.
 * </ul>
 */
package dev.trestle.search.scheduling;
