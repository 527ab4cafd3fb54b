/**
 * Runs the subproblems of a search on Apache Spark. Start at {@link dev.trestle.cluster.Cluster}.
 */
@org.jspecify.annotations.NullMarked
package dev.trestle.cluster;
