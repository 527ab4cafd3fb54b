/**
 * Cooperation between the integer and the real solver. A <em>bridge</em> says that an integer
 * equals a real, and <em>projection</em> copies constraints across bridges. Start at {@link
 * dev.trestle.mediator.projection.Projector}.
 *
 * <p>Projection has to pay for itself. An integer constraint crosses only if it is connected to a
 * bridge, or when propagation stalls or a bound is wanted. Bounds cross only once the real solver
 * holds something that the integer one does not.
 *
 * <ul>
 *   <li>{@code Bridges}, {@code Bridge}, {@code Antibridge}, {@code Window}: bridges, their
 *       negations, and roundings
 *   <li>{@code Projector}, {@code Fact}, {@code Backlog}, {@code EquationPosting}, {@code
 *       CrossingListener}: post primitive constraints, and offer them to the rules
 *   <li>{@code Rule}, {@code LinearToReal}, {@code EquationToReal}, {@code LinearToInteger}, {@code
 *       IntegralSum}, {@code EquationToInteger}: the rules
 *   <li>{@code GrowthCuts}: tangents and McCormick inequalities for unbounded integers
 * </ul>
 */
package dev.trestle.mediator.projection;
