/**
 * What all solvers share: the trail, propagation to a fixpoint, depth-first search and limits.
 * Start at {@link dev.trestle.kernel.Engine}.
 *
 * <p>A conflict is a {@code false} result, after which the caller undoes to a mark. Propagators
 * wait in one queue for each priority, so the integers reach a fixpoint before anything crosses a
 * bridge to the reals.
 *
 * <p>This package forms a cycle with {@code dev.trestle.number} on purpose. It computes with {@code
 * Rational}, and an operation on a huge {@code Rational} obeys the time limit through {@code
 * LongArithmetic}, which must not be exported with it. Neither must {@code Quotient}, which shows a
 * fraction before it is reduced.
 *
 * <ul>
 *   <li>{@code Engine}, {@code Propagator}, {@code PropagationQueue}, {@code Priority}, {@code
 *       Outcome}, {@code Watchers}: propagation
 *   <li>{@code Trail}, {@code Restorable}, {@code Undoable}, {@code TrailedLong}, {@code
 *       TrailedList}: backtracking
 *   <li>{@code Search}, {@code Brancher}, {@code Choice}: depth-first search
 *   <li>{@code Limits}, {@code LimitReached}, {@code WorkClock}, {@code LongArithmetic}, {@code
 *       MemoryGauge}, {@code WorkerThreads}: time limits, memory and threads
 *   <li>{@code Statistics}, {@code Counter}, {@code WorkerRecord}, {@code Monitor}, {@code
 *       Observer}: what a search reports
 *   <li>{@code LinearForm}, {@code Indexed}, {@code Relation}, {@code Total}, {@code Quotient},
 *       {@code Powers}: exact arithmetic
 *   <li>{@code Verdict}, {@code Refusal}, {@code UnsatisfiableSubsets}: results, errors and minimal
 *       conflicts
 *   <li>{@code IntList}, {@code Digraph}, {@code DisjointSets}, {@code Backoff}: small data
 *       structures
 * </ul>
 */
package dev.trestle.kernel;
