/**
 * Branching strategies for depth-first search. They record no reasons, so listing and counting pay
 * nothing for clause learning.
 *
 * <ul>
 *   <li>{@code Labeling}, {@code LabelingStrategy}, {@code Option}: the user's choice of variable
 *       and value
 *   <li>{@code RangeSplit}, {@code EachValue}, {@code WideSplit}: the branches of one node
 *   <li>{@code FreeSearch}, {@code FreeSearchOptions}, {@code ConflictWeights}, {@code Nogoods},
 *       {@code Decision}: dom/wdeg with restarts, where the order is free
 * </ul>
 */
package dev.trestle.fd.search;
