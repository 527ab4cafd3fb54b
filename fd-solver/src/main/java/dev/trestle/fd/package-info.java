/**
 * Integer variables, their domains and their store. Start at {@link dev.trestle.fd.IntVariable}.
 *
 * <p>A domain is a machine word, an interval with optional holes, or, while a bound is infinite or
 * beyond 2^61, a set of big integers. Bounds are fields of the variable, so a read is one load, and
 * one trail entry saves the whole domain.
 *
 * <p>This package forms a cycle with {@code learning} and {@code flat} on purpose. A variable logs
 * each change by a direct call, since that is the hottest path of the solver, and the propagators
 * that the store posts by itself must explain and restate themselves like all others.
 *
 * <ul>
 *   <li>{@code FdStore}: creates and merges variables
 *   <li>{@code IntVariable}, {@code IntDomain}, {@code Storage}: a variable, its domain, and the
 *       choice of representation
 *   <li>{@code Event}, {@code ValueWatchers}, {@code Trigger}: what wakes a propagator
 *   <li>{@code Exclusions}, {@code FixedValues}: forward checking of disequalities
 *   <li>{@code Offset}, {@code Gap}: the propagators that the store posts by itself
 *   <li>{@code Wipeout}: the change that caused a conflict
 *   <li>{@code StallDetector}: cuts off slow convergence
 * </ul>
 */
package dev.trestle.fd;
