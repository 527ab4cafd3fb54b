package dev.trestle.search.heuristic;

import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** What a primal heuristic on one thread is given to work with. */
public interface HeuristicContext {
  /** The presolved problem. */
  Problem problem();

  /** Seeded by the user's seed and the number of the thread. */
  SplittableRandom random();

  /** Counts work, in the units of {@link Worker}, and throws if a limit has been reached. */
  void charge(long work);

  /** The work that has been counted so far, subproblems included. */
  long work();

  /** By how much its solutions have improved on the best objective so far, in all. */
  default double gain() {
    return 0;
  }

  /** The best solution that any thread has found, or null. */
  @Nullable Candidate best();

  /** Good solutions that differ from each other, the best first. */
  default List<Candidate> solutions() {
    return List.of();
  }

  /** The values that the user has suggested, with NaN where there is none. Null without any. */
  double @Nullable [] hint();

  /** The integers at a recent optimum of the LP, with NaN where it has none. Null without an LP. */
  double @Nullable [] relaxation();

  /**
   * Takes a value for every variable. It fixes the integers there, gives the reals their best
   * values exactly, and posts the result. Returns whether that is a new best solution. It costs
   * about as much as reading the problem twice, and an LP if there are reals.
   */
  boolean offer(double[] values);

  /**
   * Searches what is left under a restriction for solutions that beat the best, and posts the last.
   * So a heuristic may fix just the variables that it understands.
   *
   * @param budget the work that the search may do, once the subproblem is loaded
   */
  SubproblemResult solve(Restriction restriction, long budget);

  /**
   * Searches what is left under a restriction, which may be a relaxation, and posts nothing.
   * Returns the best values that it finds, or null.
   */
  double @Nullable [] explore(Restriction restriction, long budget);
}
