package dev.trestle.search.scheduling;

import dev.trestle.search.problem.Restriction;

/** A search over orders, in a structure that was recognised in the problem. */
interface OrderSearch {
  /** Does a little more, and charges the work. */
  void advance();

  /** The objective of the best solution that it has, or infinity if it has none. */
  double cost();

  /** Fixes the variables that it understands at its best solution. */
  void fixBest(Restriction restriction);

  /** Takes note of a solution that another worker has found. */
  void adopt(double[] values);
}
