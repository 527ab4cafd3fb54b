/**
 * Indexicals: propagators that users write as rules of the form {@code X in range}.
 *
 * <ul>
 *   <li>{@code IndexicalRange}: the syntax of a range
 *   <li>{@code Indexical}: the propagator
 *   <li>{@code RangeSets}: computes a range as a set
 * </ul>
 */
package dev.trestle.fd.indexical;
