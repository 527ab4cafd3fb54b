package dev.trestle.search.lns;

import dev.trestle.search.problem.Restriction;

/** A way to restrict a problem to a part that is likely to hold a better solution. */
interface Neighbourhood {
  /** What the log calls it. */
  String name();

  /** Whether what it starts from is there: a solution, a point of the LP, or both. */
  boolean isReady();

  /** Draws one, in which about this part of the decisions is left free. */
  Restriction draw(double freePart);
}
