package dev.trestle.search.routing;

/**
 * A limit on a sum over the arcs of all routes, such as the total length.
 *
 * @param use by tail and head, counted from what the tail uses if it is left out
 */
@SuppressWarnings("ArrayRecordComponent")
record Budget(double[][] use, double limit) {}
