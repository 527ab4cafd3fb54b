/**
 * Sets of integers: immutable ones of any size, and the representations of the holes in a domain.
 *
 * <ul>
 *   <li>{@code Endpoint}, {@code Span}, {@code IntegerSet}: a bound, an interval and a union of
 *       intervals, of any size
 *   <li>{@code Holes}, {@code BitsetHoles}, {@code ChunkHoles}: which values are left of a domain
 *       that is wider than a machine word
 *   <li>{@code Bits}: masks for domains that are a machine word
 * </ul>
 */
package dev.trestle.fd.domain;
