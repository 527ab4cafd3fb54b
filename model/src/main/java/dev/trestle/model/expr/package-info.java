/**
 * Formulas and arithmetic terms as immutable graphs, and their exact evaluation. The language and
 * the Java API both build these, so each constraint is defined once.
 *
 * <ul>
 *   <li>{@code Node}, {@code Expr}, {@code Formula}, {@code Sort}: the base classes
 *   <li>{@code Unknown}, {@code Sum}, {@code Apply}, {@code Operation}, {@code Indicator}, {@code
 *       Enclosed}: numbers
 *   <li>{@code Comparison}, {@code Member}, {@code Connective}, {@code Flag}, {@code Bridging}:
 *       truth values
 *   <li>{@code Exprs}, {@code Formulas}, {@code Folding}: build nodes, with constant folding
 *   <li>{@code Evaluation}, {@code Graphs}: evaluate and traverse graphs
 * </ul>
 */
package dev.trestle.model.expr;
