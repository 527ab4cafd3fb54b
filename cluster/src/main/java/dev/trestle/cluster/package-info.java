/**
 * Runs a search on Apache Spark. Start at {@link dev.trestle.cluster.Cluster}.
 *
 * <ul>
 *   <li>{@code Submit} is the command, and {@code Connection} starts its context.
 *   <li>{@code SparkExecutor} picks the way to share a search, and {@code SparkJobs} runs its jobs.
 *   <li>{@code SparkPortfolio} keeps a search alive on each core. Each {@code PortfolioRound}
 *       visits them in the {@code MemberHost} of their executor.
 *   <li>{@code SplitSearch} hands out subproblems. Each {@code SparkRound} runs {@code SparkTask}s
 *       on the solvers of a {@code SolverCache}, and brings back {@code TaskResult}s.
 *   <li>{@code Interception} builds the model in an executor, where no problem can be sent.
 * </ul>
 */
@org.jspecify.annotations.NullMarked
package dev.trestle.cluster;
