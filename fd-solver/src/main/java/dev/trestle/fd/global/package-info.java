/**
 * Propagators for global constraints, with their explanations and their rows for the LP relaxation.
 * The package {@code dev.trestle.model.constraint} says which of them each constraint posts.
 *
 * <ul>
 *   <li>{@code ListPropagator}, {@code EagerPropagator}: base classes
 *   <li>{@code Distinct}, {@code Cardinality}, {@code ValueFlow}, {@code HallSets}, {@code
 *       Numbering}: all-different and global cardinality, by flows
 *   <li>{@code Count}, {@code Channel}, {@code Lexicographic}: count, inverse and lexicographic
 *       order
 *   <li>{@code Element}, {@code ElementBounds}, {@code Lookup}: element
 *   <li>{@code CompactTable}, {@code LiveRows}: table
 *   <li>{@code Regular}, {@code LayeredGraph}: regular
 *   <li>{@code Resource}, {@code Tasks}: the tasks of a scheduling constraint
 *   <li>{@code Disjunctive}, {@code DisjunctiveReasons}, {@code ThetaLambdaTree}: no overlap, by
 *       edge finding
 *   <li>{@code Timetable}, {@code TimetableEdgeFinding}: cumulative
 *   <li>{@code EnergyRows}, {@code TimeIndexedRows}: LP rows for resources
 *   <li>{@code SingleCycle}, {@code SubtourCuts}: circuit
 *   <li>{@code RoutePaths}, {@code CapacityCuts}: vehicle routes
 * </ul>
 */
package dev.trestle.fd.global;
